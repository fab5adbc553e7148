//! A bar chart of time ratios, as SVG.

use crate::race::geometric_mean;

const WIDTH: f64 = 640.0;
const LEFT: f64 = 130.0;
const RIGHT: f64 = WIDTH - 50.0;
const TOP: f64 = 44.0;
const ROW: f64 = 20.0;
const TICKS_PER_UNIT: f64 = 4.0;

/// Each bar is a program's time over that under `baseline`.
pub fn draw(baseline: &str, mut bars: Vec<(&str, f64)>) -> String {
    bars.sort_by(|a, b| a.1.total_cmp(&b.1));
    let programs = bars.len();
    let longest = bars.last().map_or(1.0, |bar| bar.1.max(1.0));
    bars.extend(geometric_mean(bars.iter().map(|bar| bar.1)).map(|mean| ("geometric mean", mean)));

    let step = (longest / 2.0).ceil() / TICKS_PER_UNIT;
    let ticks = (longest / step).ceil();
    let x = |ratio: f64| LEFT + (RIGHT - LEFT) * ratio / (ticks * step);
    let bottom = TOP + ROW * bars.len() as f64;
    let height = bottom + 30.0;
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        format!(r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}">{text}</text>"#)
    };
    let rule = |ratio: f64, color: &str| {
        format!(r#"<path d="M{:.1} {}V{bottom}" stroke="{color}"/>"#, x(ratio), TOP - 4.0)
    };

    let title = format!("CPU time of schemec -O2 over that of {baseline} (shorter is faster)");
    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}""#),
        r##" font-family="sans-serif" font-size="12" fill="#222">"##.to_owned(),
        r##"<rect width="100%" height="100%" fill="#fff"/>"##.to_owned(),
        text(WIDTH / 2.0, 22.0, "middle", &title),
    ];
    for ratio in (0..=ticks as u32).map(|tick| f64::from(tick) * step) {
        parts.extend([
            rule(ratio, "#ddd"),
            text(x(ratio), bottom + 16.0, "middle", &ratio.to_string()),
        ]);
    }
    parts.push(rule(1.0, "#222"));
    for (index, (name, ratio)) in bars.into_iter().enumerate() {
        let y = TOP + ROW * index as f64;
        let color = match ratio > 1.0 {
            _ if index == programs => "#444",
            true => "#d55e00",
            false => "#0072b2",
        };
        let length = x(ratio) - LEFT;
        parts.extend([
            text(LEFT - 8.0, y + 11.0, "end", name),
            format!(r#"<rect x="{LEFT}" y="{y}" width="{length:.1}" height="14" fill="{color}"/>"#),
            text(x(ratio) + 5.0, y + 11.0, "start", &format!("{ratio:.2}")),
        ]);
    }
    parts.join("\n") + "\n</svg>\n"
}

#[test]
fn bars_are_sorted_and_to_scale() {
    let svg = draw("Chez", vec![("slow", 2.0), ("a<b", 0.5)]);
    let place = |part| svg.find(part).unwrap_or_else(|| panic!("no {part} in {svg}"));
    assert!(place("a&lt;b") < place("slow") && place("slow") < place("geometric mean"));
    assert!(place(r#"width="115.0""#) < place(r#"width="460.0""#));
    assert!(place(r#"width="460.0""#) < place(r#"width="230.0""#));
}
