//! One function for each algorithm. The shape and anchor rule named first are its defaults.

use crate::error::{check, index, Subject};
use crate::ffi::Owned;
use crate::{sys, Anchor, Options, Packing, Points, Rect, Result, Shape};

macro_rules! algorithms {
    ($($(#[$doc:meta])* $name:ident = $function:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(points: &Points, options: Options<'_>) -> Result<Packing> {
            // Owned before the call, so that it is freed if a closure's panic resumes.
            let mut out = Owned::null(sys::anchorpack_packing_free);
            options.apply(|raw| {
                // SAFETY: Both handles are live for the call.
                unsafe { sys::$function(points.raw(), raw, &mut out.raw) }
            })?;
            Ok(Packing(out))
        }
    )*};
}

algorithms! {
    /// The best packing that the budget allows, with a proven gap. Rectangles or squares; any
    /// corner or a fixed one. By default epsilon is 0, and effort 1 unless there is a time limit.
    solve = anchorpack_solve;
    /// Packs horizontal strips, covering at least 7/12 - O(1/n). Rectangles, any corner.
    strip = anchorpack_strip;
    /// Places squares on a quadtree, covering at least 1/6 of a square domain. Any corner.
    quadtree = anchorpack_quadtree;
    /// Always places the largest box. Squares, which reach 9/47 of the optimum, or rectangles; any
    /// corner.
    greedy = anchorpack_greedy;
    /// The greedy algorithms for lower-left or another fixed corner. Squares, which reach 1/3 of
    /// the optimum, or rectangles.
    lower_left_greedy = anchorpack_lower_left_greedy;
    /// Gives each point the largest rectangle in its tile. Lower-left or another fixed corner.
    tile = anchorpack_tile;
    /// The approximation scheme for squares, at any corner or a fixed one. Epsilon defaults to 0.1.
    ptas = anchorpack_ptas;
    /// The approximation scheme for rectangles, at any corner or a fixed one. Epsilon defaults to
    /// 0.1.
    qptas = anchorpack_qptas;
}

/// The area of the union of all empty boxes of the options' shape (default rectangle) and anchor
/// rule (default any). It bounds the optimum from above.
pub fn reach(points: &Points, options: Options<'_>) -> Result<f64> {
    let mut area = 0.0;
    options.apply(|raw| {
        // SAFETY: Both handles are live for the call.
        unsafe { sys::anchorpack_reach(points.raw(), raw, &mut area) }
    })?;
    Ok(area)
}

/// Makes a packing of the caller's boxes, one for each point, or names those that break a rule.
pub fn validate(points: &Points, shape: Shape, anchor: Anchor, boxes: &[Rect]) -> Result<Packing> {
    let mut out = Owned::null(sys::anchorpack_packing_free);
    let (mut bad, mut other) = (usize::MAX, usize::MAX);
    // SAFETY: The handle is live, and the count is the slice's own.
    let status = unsafe {
        sys::anchorpack_validate(
            points.raw(),
            shape as i32,
            anchor as i32,
            boxes.as_ptr(),
            boxes.len(),
            &mut bad,
            &mut other,
            &mut out.raw,
        )
    };
    let subject = index(bad).map_or(Subject::Call, |bad| Subject::Boxes(bad, index(other)));
    check(status, subject)?;
    Ok(Packing(out))
}
