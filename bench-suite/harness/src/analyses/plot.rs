//! Steps against n, in one panel for each family, as SVG. Both axes are logarithmic.

use std::ops::RangeInclusive;

const COLUMNS: usize = 4;
const PANEL: (f64, f64) = (190.0, 200.0);
const PLOT: (f64, f64) = (170.0, 150.0);
const CORNER: (f64, f64) = (60.0, 56.0);
const LEGEND_ROW: f64 = 18.0;
const DECADES: RangeInclusive<i32> = 1..=6;
const COLORS: [&str; 9] =
    ["#000", "#999", "#56b4e9", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#d55e00", "#7b3294"];

pub struct Panel {
    pub title: &'static str,
    /// For each analysis, its steps at each size, as far as it kept within its budget.
    pub curves: Vec<Vec<u64>>,
}

fn text((x, y): (f64, f64), anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#)
}

/// The analyses of one name have one color, and all but the first of them are dashed.
fn strokes(analyses: &[&str]) -> Vec<String> {
    let name = |spec: &str| spec.split(',').next().unwrap_or_default().to_owned();
    let (mut color, mut dash) = (0, 0);
    let stroke = |(index, spec): (usize, &&str)| {
        if index > 0 {
            let is_variant = name(analyses[index - 1]) == name(spec);
            (color, dash) = if is_variant { (color, dash + 3) } else { (color + 1, 0) };
        }
        let color = COLORS[color % COLORS.len()];
        format!(r#"fill="none" stroke-width="1.5" stroke="{color}" stroke-dasharray="{dash}""#)
    };
    analyses.iter().enumerate().map(stroke).collect()
}

/// Draws the plot. Each of `sizes` must be twice the one before, since they are spaced evenly.
pub fn draw(analyses: &[&str], sizes: &[usize], panels: &[Panel]) -> String {
    let cell = |index: usize, height: f64, top: f64| {
        (CORNER.0 + PANEL.0 * (index % COLUMNS) as f64, top + height * (index / COLUMNS) as f64)
    };
    let legend_top = CORNER.1 + PANEL.1 * panels.len().div_ceil(COLUMNS) as f64;
    let width = CORNER.0 + PANEL.0 * COLUMNS as f64;
    let height = legend_top + LEGEND_ROW * analyses.len().div_ceil(COLUMNS) as f64;
    let title = "Steps as n grows. A line ends where its analysis passes its budget.";
    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#),
        r##" font-family="sans-serif" font-size="11" fill="#222">"##.to_owned(),
        r##"<rect width="100%" height="100%" fill="#fff"/>"##.to_owned(),
        text((width / 2.0, 20.0), "middle", title),
    ];
    let strokes = strokes(analyses);
    for (index, panel) in panels.iter().enumerate() {
        parts.extend(draw_panel(panel, cell(index, PANEL.1, CORNER.1), sizes, &strokes));
    }
    for (index, (spec, stroke)) in analyses.iter().zip(&strokes).enumerate() {
        let (x, y) = cell(index, LEGEND_ROW, legend_top);
        parts.push(format!(r#"<path d="M{x} {y}h24" {stroke}/>"#));
        parts.push(text((x + 30.0, y + 4.0), "start", spec));
    }
    parts.join("\n") + "\n</svg>\n"
}

fn draw_panel(
    panel: &Panel,
    (left, top): (f64, f64),
    sizes: &[usize],
    strokes: &[String],
) -> Vec<String> {
    let (low, high) = (f64::from(*DECADES.start()), f64::from(*DECADES.end()));
    let x = |index: usize| left + PLOT.0 * index as f64 / (sizes.len() - 1) as f64;
    let y = |decades: f64| top + PLOT.1 * (high - decades.clamp(low, high)) / (high - low);
    let mut parts = vec![text((left + PLOT.0 / 2.0, top - 8.0), "middle", panel.title)];
    for decade in DECADES {
        let y = y(decade.into());
        parts.push(format!(r##"<path d="M{left} {y}h{}" stroke="#ddd"/>"##, PLOT.0));
        if left == CORNER.0 {
            parts.push(text((left - 6.0, y + 4.0), "end", &10_i32.pow(decade as u32).to_string()));
        }
    }
    for (index, size) in sizes.iter().enumerate() {
        parts.push(text((x(index), top + PLOT.1 + 14.0), "middle", &size.to_string()));
    }
    for (curve, stroke) in panel.curves.iter().zip(strokes) {
        let point = |(index, &steps): (usize, &u64)| {
            format!("{:.1},{:.1}", x(index), y((steps as f64).log10()))
        };
        let points: Vec<_> = curve.iter().enumerate().map(point).collect();
        parts.push(format!(r#"<polyline points="{}" {stroke}/>"#, points.join(" ")));
    }
    parts
}

#[test]
fn a_curve_is_to_scale_and_ends_with_its_data() {
    let panel = Panel { title: "MREC", curves: vec![vec![10, 1_000_000], vec![100]] };
    let svg = draw(&["stack", "stack,fixpoint=memo"], &[1, 2], &[panel]);
    assert!(svg.contains(r#"points="60.0,206.0 230.0,56.0""#), "{svg}");
    assert!(svg.contains(
        r##"points="60.0,176.0" fill="none" stroke-width="1.5" stroke="#000" stroke-dasharray="3""##
    ));
}
