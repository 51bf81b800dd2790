//! The result of every algorithm.

use std::fmt;

use crate::ffi::{accessors, array, Owned};
use crate::{sys, Anchor, Rect, Shape, StopReason};

/// An immutable, valid packing. It may outlive its points.
pub struct Packing(pub(crate) Owned<sys::anchorpack_packing>);

// SAFETY: The handle is immutable and tied to no thread.
unsafe impl Send for Packing {}
// SAFETY: As above.
unsafe impl Sync for Packing {}

impl Packing {
    pub(crate) fn raw(&self) -> *const sys::anchorpack_packing {
        self.0.raw
    }

    /// One box for each point, in the points' order.
    pub fn boxes(&self) -> &[Rect] {
        // SAFETY: The array has this count, and lives as long as the handle.
        unsafe {
            let count = sys::anchorpack_packing_count(self.raw());
            array(sys::anchorpack_packing_boxes(self.raw()), count)
        }
    }

    accessors! {
        /// The total area of the boxes.
        area: f64 = anchorpack_packing_area;
        /// The area over the domain's area, from 0 to 1.
        coverage: f64 = anchorpack_packing_coverage;
        /// An area that no valid packing of these points, shape and anchor rule exceeds.
        upper_bound: f64 = anchorpack_packing_upper_bound;
        /// 1 - area / upper bound: the most that may be missing.
        gap: f64 = anchorpack_packing_gap;
    }

    /// The box that was packed.
    pub fn domain(&self) -> Rect {
        // SAFETY: A live handle has a domain.
        unsafe { *sys::anchorpack_packing_domain(self.raw()) }
    }

    /// The shape that was packed.
    pub fn shape(&self) -> Shape {
        // SAFETY: The handle lives as long as `self`.
        Shape::from_code(unsafe { sys::anchorpack_packing_shape(self.raw()) })
    }

    /// The anchor rule that was followed.
    pub fn anchor(&self) -> Anchor {
        // SAFETY: The handle lives as long as `self`.
        Anchor::from_code(unsafe { sys::anchorpack_packing_anchor(self.raw()) })
    }

    /// Why the algorithm returned.
    pub fn stop_reason(&self) -> StopReason {
        // SAFETY: The handle lives as long as `self`.
        StopReason::from_code(unsafe { sys::anchorpack_packing_stop_reason(self.raw()) })
    }
}

impl fmt::Debug for Packing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Packing")
            .field("area", &self.area())
            .field("upper_bound", &self.upper_bound())
            .field("stop_reason", &self.stop_reason())
            .finish_non_exhaustive()
    }
}
