//! The library's statuses as errors.

use std::fmt;

use crate::ffi::static_text;
use crate::{sys, BackendError, ErrorKind};

/// The result of a call into the library.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure. Its text names the point, box or option at fault.
#[derive(Debug)]
pub struct Error {
    status: sys::anchorpack_status,
    subject: Subject,
}

#[derive(Debug)]
pub(crate) enum Subject {
    Call,
    Option(&'static str),
    Point(usize),
    Boxes(usize, Option<usize>),
    Backend(BackendError),
}

/// An error for any status but OK.
pub(crate) fn check(status: sys::anchorpack_status, subject: Subject) -> Result<()> {
    match status {
        sys::ANCHORPACK_OK => Ok(()),
        _ => Err(Error { status, subject }),
    }
}

/// An index from the library, where `SIZE_MAX` means none.
pub(crate) fn index(raw: usize) -> Option<usize> {
    (raw != usize::MAX).then_some(raw)
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::from_code(self.status)
    }

    /// The point or box at fault, if there is one.
    pub fn index(&self) -> Option<usize> {
        match self.subject {
            Subject::Point(index) | Subject::Boxes(index, _) => Some(index),
            _ => None,
        }
    }

    /// The point inside that box, or the box that overlaps it.
    pub fn other(&self) -> Option<usize> {
        match self.subject {
            Subject::Boxes(_, other) => other,
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.subject {
            Subject::Call | Subject::Backend(_) => {}
            Subject::Option(name) => write!(f, "{name}: ")?,
            Subject::Point(index) => write!(f, "point {index}: ")?,
            Subject::Boxes(index, None) => write!(f, "box {index}: ")?,
            Subject::Boxes(index, Some(other)) => match self.kind() {
                ErrorKind::BoxNotEmpty => write!(f, "box {index} and point {other}: ")?,
                _ => write!(f, "box {index} and box {other}: ")?,
            },
        }
        // SAFETY: The function takes any status and returns static text.
        let text = unsafe { static_text(sys::anchorpack_status_text(self.status)) };
        f.write_str(text.unwrap_or_default())
    }
}

impl std::error::Error for Error {
    /// For [`ErrorKind::BackendFailed`], the error that the backend returned.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.subject {
            Subject::Backend(cause) => Some(cause.as_ref()),
            _ => None,
        }
    }
}
