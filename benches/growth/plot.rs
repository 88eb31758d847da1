//! Plots with two logarithmic axes.

use plotters::prelude::*;

pub type Line = (&'static str, Vec<(f64, f64)>);

const COLOURS: [RGBColor; 2] = [RGBColor(27, 110, 80), RGBColor(190, 90, 30)];

pub fn plot(name: &str, [across, up]: [&str; 2], lines: &[Line]) {
    let path = format!("{}/docs/images/{name}.svg", env!("CARGO_MANIFEST_DIR"));
    let range = |part: fn(&(f64, f64)) -> f64| {
        let all = || lines.iter().flat_map(|line| &line.1).map(part);
        (all().fold(f64::MAX, f64::min) / 1.3..all().fold(0.0, f64::max) * 1.3).log_scale()
    };
    let number = |number: &f64| {
        if *number < 1e6 { format!("{}", (number * 1e3).round() / 1e3) } else { format!("{number:.0e}") }
    };
    let area = SVGBackend::new(&path, (480, 300)).into_drawing_area();
    area.fill(&WHITE).unwrap();
    let mut chart = ChartBuilder::on(&area)
        .margin(14)
        .x_label_area_size(38)
        .y_label_area_size(58)
        .build_cartesian_2d(range(|point| point.0), range(|point| point.1))
        .unwrap();
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(across).y_desc(up).x_labels(6).y_labels(6).max_light_lines(0).label_style(("sans-serif", 14));
    mesh.x_label_formatter(&number).y_label_formatter(&number).draw().unwrap();
    for ((label, points), colour) in lines.iter().zip(COLOURS) {
        let drawn = chart
            .draw_series(LineSeries::new(points.iter().copied(), colour.filled().stroke_width(2)).point_size(2))
            .unwrap();
        drawn.label(*label).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 14))
        .background_style(WHITE)
        .draw()
        .unwrap();
    area.present().unwrap();
}
