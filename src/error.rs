//! What went wrong, as data: a cause, a remedy, and the place in the source if there is one.

use std::fmt;
use std::ops::Range;

/// The result of anything in orogen that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A remark about one place in a program's text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Byte offsets into the text.
    pub span: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: None }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// Why something could not be done. It displays as the cause, then the remedy.
#[derive(Clone, Debug)]
pub struct Error {
    cause: String,
    remedy: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: None, diagnostics: Vec::new() }
    }

    pub(crate) fn with_remedy(self, remedy: impl Into<String>) -> Self {
        Self { remedy: Some(remedy.into()), ..self }
    }

    /// Names what the error is about, such as a file.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self { cause: format!("{subject}: {}", self.cause), ..self }
    }

    pub(crate) fn from_diagnostics(diagnostics: Vec<Diagnostic>) -> Self {
        let first = diagnostics.first();
        let cause = first.map_or_else(String::new, |first| first.message.clone());
        Self { cause, remedy: first.and_then(|first| first.hint.clone()), diagnostics }
    }

    /// The same cause and remedy, as a remark about one place.
    pub(crate) fn at(self, span: Range<usize>) -> Diagnostic {
        Diagnostic { span, message: self.cause, hint: self.remedy }
    }

    /// What went wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn remedy(&self) -> Option<&str> {
        self.remedy.as_deref()
    }

    /// For a program that did not parse, every error in its text. Otherwise empty.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.cause)?;
        self.remedy.iter().try_for_each(|remedy| write!(f, " ({remedy})"))
    }
}

impl std::error::Error for Error {}

/// Fails with a cause and a remedy unless the condition holds. Both are format strings.
macro_rules! ensure {
    ($condition:expr, $cause:literal, $remedy:literal) => {
        match $condition {
            true => {}
            false => return Err($crate::error::Error::new(format!($cause)).with_remedy(format!($remedy))),
        }
    };
}

pub(crate) use ensure;
