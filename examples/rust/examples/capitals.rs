//! Packs squares at eight US state capitals, and shows the search's progress.

use std::error::Error;
use std::ops::ControlFlow;

use anchorpack::{Options, Points, Rect, Shape};

/// Longitude and latitude.
const CAPITALS: [(&str, [f64; 2]); 8] = [
    ("Atlanta", [-84.4, 33.7]),
    ("Austin", [-97.7, 30.3]),
    ("Boise", [-116.2, 43.6]),
    ("Boston", [-71.1, 42.4]),
    ("Denver", [-105.0, 39.7]),
    ("Madison", [-89.4, 43.1]),
    ("Phoenix", [-112.1, 33.4]),
    ("Sacramento", [-121.5, 38.6]),
];

fn main() -> Result<(), Box<dyn Error>> {
    let domain = Rect {
        x0: -125.0,
        y0: 24.0,
        x1: -66.0,
        y1: 50.0,
    };
    let points = Points::with_domain(&CAPITALS.map(|(_, place)| place), domain)?;

    let mut shown = 0.0;
    let options = Options::new()
        .shape(Shape::Square)
        .epsilon(0.05)
        .progress(|report| {
            if report.area > shown {
                shown = report.area;
                eprintln!("area {shown:.1} of at most {:.1}", report.upper_bound);
            }
            ControlFlow::Continue(())
        });
    let packing = anchorpack::solve(&points, options)?;

    for ((name, _), square) in CAPITALS.iter().zip(packing.boxes()) {
        println!("{name:<12} side {:.2}", square.x1 - square.x0);
    }
    println!(
        "coverage {:.3}, {}",
        packing.coverage(),
        packing.stop_reason()
    );
    Ok(())
}
