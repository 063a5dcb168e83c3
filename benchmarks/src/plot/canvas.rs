//! The few SVG shapes that the plots are made of.

use super::Series;

pub type Point = (f64, f64);

pub const TITLE: &str = r#"font-size="15" font-weight="bold""#;
pub const HEADING: &str = r#"font-weight="bold""#;
pub const PLAIN: &str = "";
pub const QUIET: &str = r##"font-size="10.5" fill="#666666""##;
pub const GRID: &str = "#e4e4e4";

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Canvas(String);

impl Canvas {
    /// On white, so that it also reads on a dark page.
    pub fn new(width: f64, height: f64) -> Self {
        let mut canvas = Self(format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222222">"##
        ));
        canvas.rectangle((0.0, 0.0), (width, height), "#ffffff");
        canvas
    }

    /// `y` is the middle of the line of text.
    pub fn text(&mut self, (x, y): Point, anchor: Anchor, style: &str, text: &str) {
        let anchor = ["start", "middle", "end"][anchor as usize];
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        self.add(format!(
            r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}" {style}>{text}</text>"#,
            y + 4.0
        ));
    }

    pub fn rectangle(&mut self, one: Point, other: Point, colour: &str) {
        let (x, y) = (one.0.min(other.0), one.1.min(other.1));
        let (width, height) = ((one.0 - other.0).abs(), (one.1 - other.1).abs());
        self.add(format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#
        ));
    }

    pub fn rule(&mut self, from: Point, to: Point, colour: &str) {
        self.add(format!(
            r#"<path d="M{:.1} {:.1}L{:.1} {:.1}" stroke="{colour}"/>"#,
            from.0, from.1, to.0, to.1
        ));
    }

    pub fn curve(&mut self, points: &[Point], Series { colour, width, dashed, .. }: Series) {
        let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let dashes = if dashed { r#" stroke-dasharray="4 3""# } else { "" };
        self.add(format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#,
            points.join(" ")
        ));
    }

    pub fn dot(&mut self, (x, y): Point, radius: f64, colour: &str) {
        self.add(format!(
            r##"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}" stroke="#ffffff" stroke-width="0.7"/>"##
        ));
    }

    pub fn finish(self) -> String {
        self.0 + "\n</svg>\n"
    }

    fn add(&mut self, element: String) {
        self.0.push('\n');
        self.0 += &element;
    }
}
