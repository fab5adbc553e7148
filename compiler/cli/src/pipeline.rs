//! The stages from source to executable, as the command line sets them up.

use std::io::stderr;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use schemec_codegen::{Listing, Object, Triple};
use schemec_flow::Spec;
use schemec_ir::Program;
use schemec_opt::{Level, Log};
use schemec_syntax::diagnostic::Diagnostic;
use schemec_syntax::source::Sources;
use schemec_syntax::{Expansion, Loads, core};

use crate::arguments::Compile;
use crate::expansion;
use crate::failure::{Context, Failure, Result};
use crate::link::{Executable, link};
use crate::output::{takes_color, tell};
use crate::stages::Stages;

pub struct Pipeline<'a> {
    arguments: &'a Compile,
    pub stages: Stages,
    pub sources: Sources,
    /// The user's files, starting with the program.
    pub files: Vec<PathBuf>,
    pub hidden_built_ins: Vec<Diagnostic>,
}

impl<'a> Pipeline<'a> {
    /// Runs the front end, and shows what it has to say. `loads` applies unless an option says more.
    pub fn expand(arguments: &'a Compile, loads: Loads) -> Result<(Self, core::Program)> {
        let (pipeline, expansion) = Self::expand_quietly(arguments, loads)?;
        pipeline.show(&expansion.diagnostics);
        Ok((pipeline, expansion.program.ok_or(Failure::Diagnosed)?))
    }

    pub fn expand_quietly(arguments: &'a Compile, loads: Loads) -> Result<(Self, Expansion)> {
        let loads = if arguments.include_loads { Loads::CompiledIn } else { loads };
        let own_folder = arguments.program.with_file_name("");
        let options = arguments.libraries.options(&own_folder, &arguments.target, loads);
        let stages = Stages::start(arguments.time_passes);
        let expand = || expansion::expand(&arguments.program, options, arguments.macro_seconds);
        let (expansion, sources) = stages.run("expand", expand)?;
        let (files, hidden_built_ins) =
            (expansion.files.clone(), expansion.hidden_built_ins.clone());
        Ok((Self { arguments, stages, sources, files, hidden_built_ins }, expansion))
    }

    pub fn show(&self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            tell(&diagnostic.render(&self.sources, takes_color(&stderr())));
        }
    }

    pub fn convert(&self, core: core::Program) -> Result<Program> {
        let program = self.stages.run("convert", || schemec_ir::convert(core, &self.sources));
        let program = program.or_cannot("compile a built-in library")?;
        if self.arguments.verify_ir {
            schemec_ir::verify(&program).or_cannot("verify the converted program")?;
        }
        Ok(program)
    }

    pub fn optimizer_options(&self) -> schemec_opt::Options {
        let level = [Level::O0, Level::O1, Level::O2][usize::from(self.arguments.level)];
        schemec_opt::Options {
            level,
            analysis: self.arguments.analysis.unwrap_or(level.analysis()),
            skipped_passes: self.arguments.skipped_passes.clone(),
            audit: self.arguments.check_optimizer,
            verify: self.arguments.verify_ir,
        }
    }

    pub fn optimize(&self, program: &mut Program, options: &schemec_opt::Options) -> Log {
        let dump = &mut |pass: &str, program: &Program| {
            if self.arguments.dump_after.iter().any(|name| name == pass) {
                let listing = schemec_ir::text::print(program, &self.sources);
                tell(&format!(";; after {pass}\n{listing}\n"));
            }
        };
        let log = self.stages.run("optimize", || schemec_opt::optimize(program, options, dump));
        for (pass, time) in &log.timings {
            self.stages.record(&format!("  {pass}"), *time);
        }
        if let Some((summary, _)) = log.analysis {
            Self::warn_if_over_budget(summary);
        }
        log
    }

    pub fn warn_if_over_budget(
        schemec_flow::Summary { spec, over_budget, .. }: schemec_flow::Summary,
    ) {
        if over_budget {
            tell(&format!(
                "warning: `{spec}` passed its budget and gave way to a coarser analysis\n"
            ));
        }
    }

    pub fn optimized(&self, core: core::Program) -> Result<Program> {
        let mut program = self.convert(core)?;
        let options = self.optimizer_options();
        // A dearer analysis is left to `schemec check`.
        let is_quick = matches!(options.analysis, Spec::None | Spec::QUICK);
        self.show(
            &self.certain_failures(
                &program,
                if is_quick { options.analysis } else { Spec::ZERO_CFA },
            ),
        );
        self.optimize(&mut program, &options);
        Ok(program)
    }

    pub fn certain_failures(&self, program: &Program, spec: Spec) -> Vec<Diagnostic> {
        self.stages.run("check", || schemec_report::certain_failures(program, &self.sources, &spec))
    }

    pub fn list(&self, program: &Program, listing: Listing) -> Result<String> {
        let options = self.codegen_options(false);
        let list = || schemec_codegen::list(program, &self.sources, &options, listing);
        Ok(self.stages.run("generate code", list)?)
    }

    pub fn generate(&self, program: &Program, counting: bool) -> Result<Object> {
        self.generate_with(program, &self.codegen_options(counting))
    }

    /// As at `-O0`, whatever the level.
    pub fn generate_quickly(&self, program: &Program) -> Result<Object> {
        let options = schemec_codegen::Options { quick: true, ..self.codegen_options(false) };
        self.generate_with(program, &options)
    }

    fn generate_with(
        &self,
        program: &Program,
        options: &schemec_codegen::Options,
    ) -> Result<Object> {
        let compile = || schemec_codegen::compile(program, &self.sources, options);
        Ok(self.stages.run("generate code", compile)?)
    }

    fn codegen_options(&self, counting: bool) -> schemec_codegen::Options {
        schemec_codegen::Options {
            target: self.arguments.target.clone(),
            native: self.arguments.native,
            counting,
            debug_info: self.arguments.debug_info,
            quick: self.arguments.level == 0,
            cranelift_optimizer: self.arguments.cranelift_optimizer,
        }
    }

    pub fn link(&self, object: &Object) -> Result<Executable> {
        let Compile { target, link_statically, .. } = self.arguments;
        self.stages.run("link", || link(&object.bytes, target, *link_statically))
    }

    /// Links `object`, and sets up a command that runs it under the name of its source. The
    /// executable must be kept until that has started.
    pub fn prepare_run(&self, object: &Object) -> Result<(Executable, Command)> {
        let target = &self.arguments.target;
        if *target != Triple::host() {
            return Err(Failure::Usage(format!("this machine cannot run a program for {target}")));
        }
        let executable = self.link(object)?;
        let mut command = Command::new(executable.path());
        command.arg0(&self.arguments.program);
        Ok((executable, command))
    }
}
