//! A step in its wire form, made by copying its stored JSON.

use std::io::Write;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use crate::games::Cost;
use crate::referee::write_json;

/// One request and its answer. Fields that are withheld from the viewer are left out.
#[derive(Default, Serialize, ToSchema)]
#[schema(as = Step)]
pub(crate) struct StepView<'a> {
    pub(super) step: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Value>)]
    pub(super) request: Option<JsonText<'a>>,
    /// The change that the algorithm made.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub(super) action: Option<JsonText<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) cost: Option<Cost>,
    /// The algorithm's total so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) online: Option<Cost>,
    /// The optimum so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) offline: Option<Cost>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) ratio: Option<Option<f64>>,
    /// The adversary's own action, under `adaptive_online`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub(super) serve: Option<JsonText<'a>>,
    /// The adversary's own total, under `adaptive_online`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) adversary: Option<Cost>,
    /// What the request was drawn from, under `diffuse`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<Vec<Value>>>)]
    pub(super) distribution: Option<JsonText<'a>>,
}

/// JSON that the referee wrote.
#[derive(Clone, Copy)]
pub(super) struct JsonText<'a>(pub &'a [u8]);

impl Serialize for JsonText<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::from_slice::<&RawValue>(self.0).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

impl StepView<'_> {
    /// Appends what `Serialize` would, without parsing the stored JSON again.
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(br#"{"step":"#);
        out.extend_from_slice(itoa::Buffer::new().format(self.step).as_bytes());
        write_text(out, r#","request":"#, self.request);
        write_text(out, r#","action":"#, self.action);
        write_cost(out, r#","cost":"#, self.cost);
        write_cost(out, r#","online":"#, self.online);
        write_cost(out, r#","offline":"#, self.offline);
        if let Some(ratio) = self.ratio {
            out.extend_from_slice(br#","ratio":"#);
            write_json(out, &ratio);
        }
        write_text(out, r#","serve":"#, self.serve);
        write_cost(out, r#","adversary":"#, self.adversary);
        write_text(out, r#","distribution":"#, self.distribution);
        out.push(b'}');
    }
}

#[inline]
fn write_text(out: &mut Vec<u8>, key: &str, text: Option<JsonText<'_>>) {
    if let Some(JsonText(text)) = text {
        out.extend_from_slice(key.as_bytes());
        out.extend_from_slice(text);
    }
}

#[inline]
fn write_cost(out: &mut Vec<u8>, key: &str, cost: Option<Cost>) {
    let Some(cost) = cost else { return };
    out.extend_from_slice(key.as_bytes());
    let unit = Cost::ONE.millionths();
    if cost.millionths() % unit == 0 {
        out.extend_from_slice(itoa::Buffer::new().format(cost.millionths() / unit).as_bytes());
    } else {
        let _ = write!(out, "{cost}");
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_fast_writer_says_what_serde_says() {
        let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let texts = ["7", r#""é\"""#, r#"{"miss":true,"evicted":[1.5]}"#, "[[1,0.5],[2,0.5]]"];
        for step in 0..500 {
            let [request, action, serve, distribution] =
                [(); 4].map(|()| texts.get(rng.random_range(0..6)).map(|text| JsonText(text.as_bytes())));
            let [cost, online, offline, adversary] = [(); 4].map(|()| {
                let scale = [0, 1, 250_000, 1_000_000].get(rng.random_range(0..5))?;
                Some(Cost::from_millionths(scale * rng.random_range(0..1 << 40)))
            });
            let ratio = online.zip(offline).map(|(online, offline)| online.ratio(offline));
            let view = StepView {
                step,
                request,
                action,
                cost,
                online,
                offline,
                ratio,
                serve,
                adversary,
                distribution,
            };
            let mut fast = Vec::new();
            view.write(&mut fast);
            assert_eq!(String::from_utf8(fast).unwrap(), serde_json::to_string(&view).unwrap());
        }
    }
}
