//! What a search found, measured once more, as JSON and in words.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::effort::Meter;
use super::finding::Finding;
use super::goal::Goal;
use super::instance::{Instance, Stage};
use crate::games::{Cost, Invalid};
use crate::lab::figures::{number, sequence};

#[derive(Serialize)]
pub(crate) struct Report {
    /// `online` over `offline`, unless that is zero.
    pub ratio: Option<f64>,
    /// Whether the cycle proves that no ratio holds.
    pub unbounded: bool,
    /// `online` over the larger of `offline` and `min_offline`, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub score: Option<f64>,
    pub steps: usize,
    #[serde(flatten)]
    pub costs: Costs,
    /// If the costs are means, over how many fresh seeds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub runs: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub online_stderr: Option<f64>,
    pub prefix: Option<Vec<Value>>,
    pub cycle: Option<Vec<Value>>,
    /// The mean costs of the later half of the laps.
    pub lap: Option<Costs>,
    /// If unbounded, after how many laps the algorithm's state recurs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recurs_after: Option<u64>,
    /// How many requests the search served.
    pub work: u64,
    /// The adversary's moves, in wire form.
    #[serde(skip)]
    pub requests: Vec<Value>,
    #[serde(skip)]
    pub(super) has_rival: bool,
}

/// `offline` is the rival's cost, if there is a rival.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Costs {
    #[serde(serialize_with = "as_number")]
    pub online: f64,
    #[serde(serialize_with = "as_number")]
    pub offline: f64,
}

fn as_number<S: Serializer>(cost: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    number(*cost).serialize(serializer)
}

impl Costs {
    /// The mean of what the runs paid from `earlier` to `later`, divided into `parts`.
    fn between(earlier: &[Vec<Cost>; 2], later: &[Vec<Cost>; 2], parts: usize) -> Self {
        let sum = |costs: &[Cost]| costs.iter().map(|cost| i128::from(cost.millionths())).sum::<i128>();
        let [online, offline] = [0, 1].map(|side| {
            let divisor = (later[side].len() * parts) as f64 * Cost::ONE.millionths() as f64;
            (sum(&later[side]) - sum(&earlier[side])) as f64 / divisor
        });
        Self { online, offline }
    }
}

impl Report {
    pub(super) fn measure(
        found: &Finding,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Invalid> {
        let steps = found.requests.len();
        let laps = found
            .cycle
            .as_ref()
            .map(|cycle| ((steps - cycle.prefix.len()) / cycle.lap.len() / 2, cycle.lap.len()));
        let mut position = instance.start(Stage::Report, steps);
        let (start, mut midway) = (position.costs(), position.costs());
        for (played, &request) in found.requests.iter().enumerate() {
            if meter.is_past(Meter::CANCELLED) {
                return Err(Invalid::limit("the search was cancelled"));
            } else if laps.is_some_and(|(laps, length)| played + laps * length == steps) {
                midway = position.costs();
            }
            meter.add(position.play(request)?);
        }
        let lap = laps.map(|(laps, _)| Costs::between(&midway, &position.costs(), laps));
        position.close()?;
        let (totals, end) = (position.totals(), position.costs());
        if !instance.averages && totals != found.totals {
            return Err(Invalid::action(
                "the algorithm answered the same requests in two ways, so it has hidden randomness, \
                 or state that its copies share",
            ));
        }
        let runs = end[0].len() as f64;
        let squares: f64 = end[0].iter().map(|cost| (cost.to_f64() - totals.online).powi(2)).sum();
        let costs = Costs::between(&start, &end, 1);
        Ok(Self {
            ratio: (totals.offline > 0.0).then(|| costs.online / costs.offline),
            unbounded: found.recurs_after.is_some(),
            score: matches!(instance.goal, Goal::Score { .. }).then(|| instance.goal.score(totals)),
            steps,
            costs,
            runs: instance.averages.then(|| end[0].len().max(end[1].len())),
            online_stderr: (runs > 1.0).then(|| (squares / (runs - 1.0) / runs).sqrt()),
            prefix: found.cycle.as_ref().map(|cycle| instance.source.wire(&cycle.prefix)),
            cycle: found.cycle.as_ref().map(|cycle| instance.source.wire(&cycle.lap)),
            lap,
            recurs_after: found.recurs_after,
            work: 0,
            requests: instance.source.wire(&found.requests),
            has_rival: false,
        })
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut line = |name: &str, value: &str| writeln!(f, "{name:<11}{value}");
        let figure = |x: f64| ((x * 1e4).round() / 1e4).to_string();
        let other = if self.has_rival { "rival" } else { "offline" };
        let costs =
            |Costs { online, offline }| format!("online {}, {other} {}", figure(online), figure(offline));
        if let Some(score) = self.score {
            line("score", &figure(score))?;
        }
        let ratio = self.ratio.map_or("no ratio".into(), figure);
        match self.recurs_after {
            Some(_) => line("ratio", &format!("unbounded; {ratio} on this sequence"))?,
            None if self.ratio.is_none() => {
                line("ratio", "none: nothing was found that costs both sides anything")?
            }
            None => line("ratio", &format!("{ratio} on this sequence, a lower bound"))?,
        }
        line("costs", &format!("{}, in {} requests", costs(self.costs), self.steps))?;
        if let Some(runs) = self.runs {
            let error =
                self.online_stderr.map(|error| format!("; online has a standard error of {}", figure(error)));
            line("measured", &format!("as means over {runs} fresh seeds{}", error.unwrap_or_default()))?;
        }
        let (Some(prefix), Some(cycle), Some(lap)) = (&self.prefix, &self.cycle, self.lap) else {
            return line("sequence", &sequence(&self.requests, "--output"));
        };
        line("prefix", &sequence(prefix, "--json"))?;
        line("cycle", &sequence(cycle, "--json"))?;
        line("each lap", &costs(lap))?;
        match self.recurs_after {
            Some(1) => line("proved", "each lap returns the algorithm to the same state"),
            Some(laps) => {
                line("proved", &format!("every {laps} laps return the algorithm to the same state"))
            }
            None => Ok(()),
        }
    }
}
