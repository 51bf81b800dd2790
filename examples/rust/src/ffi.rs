//! What every wrapper needs: owned handles, borrowed arrays and plain accessors.

use std::ffi::CStr;
use std::os::raw::c_char;
use std::{ptr, slice};

/// A handle that is freed on drop. It is NULL until the library fills it.
pub(crate) struct Owned<T> {
    pub(crate) raw: *mut T,
    free: unsafe extern "C" fn(*mut T),
}

impl<T> Owned<T> {
    pub(crate) fn null(free: unsafe extern "C" fn(*mut T)) -> Self {
        let raw = ptr::null_mut();
        Self { raw, free }
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: The handle is ours alone, and the library's free functions take NULL.
        unsafe { (self.free)(self.raw) }
    }
}

/// # Safety
/// `text` must be NULL or a static C string.
pub(crate) unsafe fn static_text(text: *const c_char) -> Option<&'static str> {
    if text.is_null() {
        return None;
    }
    // SAFETY: By the caller's promise.
    unsafe { CStr::from_ptr(text) }.to_str().ok()
}

/// # Safety
/// Unless `count` is 0, `items` must hold that many items, unchanged for `'a`.
pub(crate) unsafe fn array<'a, T>(items: *const T, count: usize) -> &'a [T] {
    if count == 0 {
        // C may give NULL here, which a slice must never hold.
        return &[];
    }
    // SAFETY: By the caller's promise.
    unsafe { slice::from_raw_parts(items, count) }
}

/// Declares methods that return a plain value from the live handle `self.raw()`.
macro_rules! accessors {
    ($($(#[$doc:meta])* $name:ident: $result:ty = $function:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(&self) -> $result {
            // SAFETY: The handle lives as long as `self`.
            unsafe { crate::sys::$function(self.raw()) }
        }
    )*};
}
pub(crate) use accessors;
