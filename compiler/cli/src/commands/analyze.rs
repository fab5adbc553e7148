//! `schemec analyze`.

use std::io::stderr;
use std::time::Instant;

use schemec_abi::call::RECORDING_FILE_VARIABLE;
use schemec_flow::{Facts, Recorder, Spec, Violation};
use schemec_ir::Program;
use schemec_opt::{Level, Options};
use schemec_report::analysis::Analysis;
use schemec_report::inflected;

use schemec_syntax::Loads;

use crate::arguments::{AnalysisFormat, Analyze};
use crate::counting::{path_of, scratch_file};
use crate::failure::{Context, Failure, Result};
use crate::output::{Destination, tell};
use crate::pipeline::Pipeline;

/// One wrong fact leads to many, so the first few say enough.
const VIOLATIONS_SHOWN: usize = 10;

pub fn execute(arguments: &Analyze) -> Result<()> {
    let (pipeline, core) = Pipeline::expand(&arguments.compile, Loads::AtRunTime)?;
    let output = Destination::new(arguments.output.clone(), &pipeline.files)?;
    let program = pipeline.convert(core)?;
    let analyze = |spec: &Spec| {
        let facts = pipeline.stages.run("analyze", || schemec_flow::analyze(&program, spec));
        Pipeline::warn_if_over_budget(facts.summary);
        facts
    };

    let start = Instant::now();
    let facts = analyze(&pipeline.optimizer_options().analysis);
    let analysis =
        Analysis::new(&program, &pipeline.sources, &facts, start.elapsed(), arguments.all);
    output.write(match arguments.format {
        AnalysisFormat::Text => analysis.text(),
        AnalysisFormat::Json => analysis.json(),
        AnalysisFormat::Dot => analysis.dot(),
    })?;
    if !arguments.verify {
        return Ok(());
    }
    let claims: Vec<_> = std::iter::once(facts).chain(arguments.also.iter().map(analyze)).collect();
    verify(&pipeline, &program, &claims, arguments)
}

fn verify(
    pipeline: &Pipeline,
    program: &Program,
    claims: &[Facts],
    arguments: &Analyze,
) -> Result<()> {
    let (recorder, instrumented) = Recorder::new(program, claims);
    let recording = record(pipeline, instrumented, arguments)?;
    let mut wrong = Vec::new();
    for facts in claims {
        let verdict = recorder.compare(&recording, facts).or_cannot("verify the run")?;
        let (spec, taken) = (facts.summary.spec, verdict.edges_taken);
        for Violation { span, message } in verdict.violations.iter().take(VIOLATIONS_SHOWN) {
            let place = span.map(|span| format!("{}: ", pipeline.sources.position(span)));
            tell(&format!("{}{message}, which `{spec}` ruled out\n", place.unwrap_or_default()));
        }
        if verdict.violations.is_empty() {
            let predicted = facts.precision.call_edges;
            let edges = inflected(predicted as u64, "call edge");
            tell(&format!("verified `{spec}`: the run took {taken} of its {predicted} {edges}\n"));
        } else {
            wrong.push(format!("`{spec}`"));
        }
    }
    match wrong.is_empty() {
        true => Ok(()),
        false => Err(Failure::Message(format!("the run contradicts {}", wrong.join(" and ")))),
    }
}

/// The build is not optimized, so it relies on no analysis. The program may end in any way that it
/// likes, since a run that fails tests the facts as well as any.
fn record(pipeline: &Pipeline, mut program: Program, arguments: &Analyze) -> Result<String> {
    let options =
        Options { level: Level::O0, analysis: Spec::None, ..pipeline.optimizer_options() };
    pipeline.optimize(&mut program, &options);
    let (_executable, mut command) = pipeline.prepare_run(&pipeline.generate_quickly(&program)?)?;
    let file = scratch_file()?;
    command
        .args(&arguments.arguments)
        .env(RECORDING_FILE_VARIABLE, path_of(&file))
        .stdout(stderr());
    let status = command.status().or_cannot("run the program")?;
    if status.code().is_none() {
        return Err(Failure::Message(format!("cannot verify a run that ended with {status}")));
    }
    std::fs::read_to_string(path_of(&file)).or_cannot("read the recording")
}
