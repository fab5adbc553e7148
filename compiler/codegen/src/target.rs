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
    /// Whether one instruction rounds a double to an integer.
    pub has_rounding: bool,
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
        let features = if options.native { host_features() } else { Vec::new() };
        let mut isa = isa::lookup(triple.clone()).map_err(Error::internal)?;
        features.iter().try_for_each(|feature| isa.enable(feature)).map_err(Error::internal)?;
        Ok(Self {
            machine,
            isa: isa.finish(flags(options)?).map_err(Error::internal)?,
            has_rounding: machine == Machine::Aarch64 || features.contains(&"has_sse41"),
        })
    }
}

fn flags(options: &Options) -> Result<settings::Flags, Error> {
    let switch = |on| if on { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "none"),
        ("machine_code_cfg_info", switch(!options.quick)),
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

/// Cranelift's names for the extensions that this machine has and that our code can use.
fn host_features() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let features = [
        ("has_sse3", is_x86_feature_detected!("sse3")),
        ("has_ssse3", is_x86_feature_detected!("ssse3")),
        ("has_sse41", is_x86_feature_detected!("sse4.1")),
        ("has_sse42", is_x86_feature_detected!("sse4.2")),
        ("has_avx", is_x86_feature_detected!("avx")),
        ("has_bmi1", is_x86_feature_detected!("bmi1")),
        ("has_bmi2", is_x86_feature_detected!("bmi2")),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let features: [(&str, bool); 0] = [];
    features.into_iter().filter_map(|(name, present)| present.then_some(name)).collect()
}
