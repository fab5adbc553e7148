//! Why a command stopped.

use std::fmt::Display;
use std::process::ExitCode;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The program has errors, which have been shown.
    Diagnosed,
    Message(String),
    /// The command line is at fault.
    Usage(String),
    /// The REPL has ended with this status.
    Status(u8),
}

impl Failure {
    /// Shows the failure, and gives the exit status for it.
    pub fn report(self) -> ExitCode {
        if let Self::Message(message) | Self::Usage(message) = &self {
            crate::output::tell(&format!("error: {message}\n"));
        }
        ExitCode::from(match self {
            Self::Diagnosed | Self::Message(_) => 1,
            Self::Usage(_) => 2,
            Self::Status(status) => status,
        })
    }
}

impl From<schemec_codegen::Error> for Failure {
    fn from(error: schemec_codegen::Error) -> Self {
        match error {
            schemec_codegen::Error::Internal(_) => Self::Message(error.to_string()),
            _ => Self::Usage(error.to_string()),
        }
    }
}

pub trait Context<T> {
    /// Fails with "cannot `action`: the cause".
    fn or_cannot(self, action: impl Display) -> Result<T>;
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn or_cannot(self, action: impl Display) -> Result<T> {
        self.map_err(|cause| Failure::Message(format!("cannot {action}: {cause}")))
    }
}
