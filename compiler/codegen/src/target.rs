//! The machine to compile for, and Cranelift's settings.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{Aarch64Architecture, Architecture, OperatingSystem, Triple};

use crate::{Error, Options};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Machine {
    X86_64,
    Aarch64,
}

pub struct Target {
    pub machine: Machine,
    pub isa: OwnedTargetIsa,
}

impl Target {
    pub fn new(options: &Options) -> Result<Self, Error> {
        let triple = &options.target;
        let machine = match (triple.architecture, triple.operating_system) {
            (Architecture::X86_64, OperatingSystem::Linux) => Machine::X86_64,
            (Architecture::Aarch64(Aarch64Architecture::Aarch64), OperatingSystem::Linux) => {
                Machine::Aarch64
            }
            _ => return Err(Error::UnsupportedTarget(triple.clone())),
        };
        if options.native && triple.architecture != Triple::host().architecture {
            return Err(Error::NotThisMachine(triple.clone()));
        }
        let mut isa = isa::lookup(triple.clone()).map_err(Error::internal)?;
        if options.native {
            cranelift_native::infer_native_flags(&mut isa).map_err(Error::internal)?;
        }
        Ok(Self { machine, isa: isa.finish(flags(options)?).map_err(Error::internal)? })
    }
}

fn flags(options: &Options) -> Result<settings::Flags, Error> {
    let switch = |on| if on { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if options.cranelift_optimizer { "speed" } else { "none" }),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        // A huge frame could step over the guard of the stack.
        ("probestack_size_log2", "16"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", switch(options.debug_info)),
        ("enable_verifier", switch(cfg!(debug_assertions))),
    ] {
        flags.set(name, value).map_err(Error::internal)?;
    }
    Ok(settings::Flags::new(flags))
}
