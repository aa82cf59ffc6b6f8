//! A comparison as an SVG plot: curves over k, or bars when there is only one k.

use std::fmt::{self, Write};

use super::report::Entry;

const WIDTH: f64 = 780.0;
const LEFT: f64 = 70.0;
const RIGHT: f64 = 580.0;
const TOP: f64 = 56.0;
const BOTTOM: f64 = 400.0;
/// The palette of Okabe and Ito, which colour-blind readers can tell apart, without its yellow.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
/// Markers tell the curves apart without colour. Five of them and six colours make 30 pairs.
const MARKERS: [&str; 5] = [
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "m-4-4h8v8h-8z",
    "m0-5l5 9h-10z",
    "m0-5l5 5l-5 5l-5-5z",
    "m0 5l5-9h-10z",
];

struct Series {
    name: String,
    colour: &'static str,
    /// The optimum has none, and is dashed.
    marker: Option<&'static str>,
    /// Pairs of k and the value, by ascending k.
    points: Vec<(u64, f64)>,
}

/// With `shared_requests`, the plot has the cost per request and the optimum; otherwise the ratio.
pub(crate) fn svg(title: &str, entries: &[Entry], shared_requests: bool) -> Result<String, fmt::Error> {
    let all = series(entries, shared_requests);
    let measure = if shared_requests { "cost per request" } else { "ratio" };
    let mut sizes: Vec<u64> = entries.iter().filter_map(|entry| entry.k).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let mut body = String::new();
    let height = if sizes.len() > 1 {
        curves(&mut body, &all, &sizes, measure)?
    } else {
        bars(&mut body, &all, measure)?
    };
    let title = match sizes[..] {
        [k] => escape(&format!("{title:.70}, k = {k}")),
        _ => escape(&format!("{title:.80}")),
    };
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="sans-serif" font-size="13" fill="#222">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="20" y="30" font-size="16" font-weight="bold">{title}</text>
{body}</svg>
"##
    ))
}

fn series(entries: &[Entry], shared_requests: bool) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    let mut optimum = Series { name: "optimum".into(), colour: "#222", marker: None, points: Vec::new() };
    for Entry { algorithm, k, outcome, .. } in entries {
        let (k, steps) = (k.unwrap_or(0), outcome.steps.to_f64().max(1.0));
        let at = all.iter().position(|series| series.name == *algorithm).unwrap_or(all.len());
        if at == all.len() {
            let (colour, marker) = (COLOURS[at % COLOURS.len()], Some(MARKERS[at % MARKERS.len()]));
            all.push(Series { name: algorithm.clone(), colour, marker, points: Vec::new() });
        }
        let value = if shared_requests { Some(outcome.online.to_f64() / steps) } else { outcome.ratio };
        all[at].points.extend(value.map(|value| (k, value)));
        optimum.points.push((k, outcome.offline.to_f64() / steps));
    }
    all.extend(shared_requests.then_some(optimum));
    for series in &mut all {
        series.points.sort_by_key(|&(k, _)| k);
        series.points.dedup_by_key(|&mut (k, _)| k);
    }
    all
}

/// Round values from 0 up to the first that is not below any point.
fn ticks(all: &[Series]) -> Vec<f64> {
    let most = all.iter().flat_map(|series| &series.points).fold(0.0, |most, &(_, y)| y.max(most));
    let most = if most > 0.0 { most } else { 1.0 };
    let unit = 10f64.powf((most / 6.0).log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|m| m * unit * 6.0 >= most).unwrap_or(10.0) * unit;
    (0..=(most / step).ceil() as u32).map(|i| (f64::from(i) * step * 1e12).round() / 1e12).collect()
}

fn curves(out: &mut String, all: &[Series], sizes: &[u64], measure: &str) -> Result<f64, fmt::Error> {
    let (ticks, low, high) = (ticks(all), sizes[0], sizes[sizes.len() - 1]);
    let logarithmic = high >= 10 * low;
    let scale = |k: u64| if logarithmic { (k as f64).ln() } else { k as f64 };
    let x = |k| LEFT + 12.0 + (RIGHT - LEFT - 24.0) * (scale(k) - scale(low)) / (scale(high) - scale(low));
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * value / ticks[ticks.len() - 1];
    for &tick in &ticks {
        writeln!(out, r##"<path d="M{LEFT} {:.1}H{RIGHT}" stroke="#ddd"/>"##, y(tick))?;
        label(out, (LEFT - 8.0, y(tick)), "end", tick)?;
    }
    let mut taken_to = 0.0;
    for &k in sizes {
        let half = 4.5 * k.to_string().len() as f64 + 2.0;
        writeln!(out, r##"<path d="M{:.1} {BOTTOM}v5" stroke="#888"/>"##, x(k))?;
        if x(k) - half >= taken_to {
            label(out, (x(k), BOTTOM + 16.0), "middle", k)?;
            taken_to = x(k) + half;
        }
    }
    let axis = if logarithmic { "k (logarithmic scale)" } else { "k" };
    label(out, ((LEFT + RIGHT) / 2.0, BOTTOM + 40.0), "middle", axis)?;
    let middle = (TOP + BOTTOM) / 2.0;
    writeln!(
        out,
        r#"<text transform="translate(24 {middle}) rotate(-90)" text-anchor="middle">{measure}</text>"#
    )?;
    let mut row = TOP;
    for series in all {
        let points: Vec<_> = series.points.iter().map(|&(k, value)| (x(k), y(value))).collect();
        curve(out, series, &points, &points)?;
        curve(out, series, &[(RIGHT + 16.0, row), (RIGHT + 44.0, row)], &[(RIGHT + 30.0, row)])?;
        label(out, (RIGHT + 52.0, row), "start", format_args!("{:.20}", series.name))?;
        row += 22.0;
    }
    Ok(row.max(BOTTOM + 60.0))
}

fn curve(out: &mut String, series: &Series, points: &[(f64, f64)], marked: &[(f64, f64)]) -> fmt::Result {
    let (colour, dashes) = (series.colour, if series.marker.is_some() { "none" } else { "6 4" });
    let points = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ");
    writeln!(
        out,
        r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>"#
    )?;
    let Some(marker) = series.marker else { return Ok(()) };
    marked
        .iter()
        .try_for_each(|(x, y)| writeln!(out, r#"<path d="M{x:.1} {y:.1}{marker}" fill="{colour}"/>"#))
}

fn bars(out: &mut String, all: &[Series], measure: &str) -> Result<f64, fmt::Error> {
    let (ticks, left, bottom) = (ticks(all), 170.0, TOP + 32.0 * all.len() as f64);
    let length = |value: f64| (WIDTH - left - 80.0) * value / ticks[ticks.len() - 1];
    for &tick in &ticks {
        writeln!(out, r##"<path d="M{:.1} {TOP}V{bottom}" stroke="#ddd"/>"##, left + length(tick))?;
        label(out, (left + length(tick), bottom + 14.0), "middle", tick)?;
    }
    for (at, Series { name, colour, points, .. }) in all.iter().enumerate() {
        let y = TOP + 32.0 * at as f64 + 16.0;
        label(out, (left - 8.0, y), "end", format_args!("{name:.20}"))?;
        for &(_, value) in points {
            let length = length(value);
            writeln!(out, r#"<path d="M{left} {y}h{length:.1}" stroke="{colour}" stroke-width="20"/>"#)?;
            label(out, (left + length + 6.0, y), "start", format_args!("{value:.3}"))?;
        }
    }
    label(out, ((left + WIDTH - 80.0) / 2.0, bottom + 38.0), "middle", measure)?;
    Ok(bottom + 58.0)
}

fn label(out: &mut String, (x, y): (f64, f64), anchor: &str, text: impl ToString) -> fmt::Result {
    let text = escape(&text.to_string());
    writeln!(out, r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}">{text}</text>"#, y + 4.5)
}

fn escape(text: &str) -> String {
    text.replace(char::is_control, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
