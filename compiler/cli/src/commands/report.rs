//! `schemec report`.

use schemec_report::{Compilation, Filter, Layout, Ranking, survey};

use schemec_syntax::Loads;

use crate::arguments::{Report, ReportFormat};
use crate::counting::CountingRuns;
use crate::failure::{Failure, Result};
use crate::output::Destination;
use crate::pipeline::Pipeline;

/// As many sites as fit on a screen below the totals.
const FIRST_SCREEN: usize = 5;

pub fn execute(arguments: &Report) -> Result<()> {
    if arguments.against.is_some() && arguments.format == ReportFormat::Html {
        return Err(Failure::Usage("--against needs --format text or json".into()));
    }
    let (pipeline, core) = Pipeline::expand(&arguments.compile, Loads::AtRunTime)?;
    pipeline.show(&pipeline.hidden_built_ins);
    let output = Destination::new(arguments.output.clone(), &pipeline.files)?;
    let before = pipeline.convert(core)?;
    let filter = Filter {
        procedure: arguments.procedure.clone(),
        lines: arguments.line.clone(),
        kinds: arguments.kind.clone(),
    };

    let mut runs = CountingRuns::new(&arguments.arguments, arguments.against.is_some())?;
    let mut report_on = |analysis| -> Result<_> {
        let options = schemec_opt::Options { analysis, ..pipeline.optimizer_options() };
        let mut after = before.clone();
        if arguments.run {
            after.tally_calls(|call| arguments.all || !call.built_in);
        }
        let log = pipeline.optimize(&mut after, &options);
        let run = arguments.run.then(|| runs.count(&pipeline, &after)).transpose()?;
        let run = run.as_ref();
        let compilation =
            Compilation { before: &before, after: &after, options: &options, log: &log, run };
        let mut report = pipeline
            .stages
            .run("report", || survey(&pipeline.sources, &compilation, arguments.all));
        report.keep_only(&filter);
        Ok(report)
    };
    let report = report_on(pipeline.optimizer_options().analysis)?;
    let other = arguments.against.map(report_on).transpose()?;

    let program = arguments.compile.program.display().to_string();
    let default_top = match filter.is_empty() {
        true => Some(FIRST_SCREEN),
        false => arguments.most_reached.then_some(usize::MAX),
    };
    let layout = Layout {
        top: arguments.top.or(default_top),
        ranking: if arguments.most_reached { Ranking::Reached } else { Ranking::Cost },
        totals: filter.is_empty(),
        color: output.takes_color(),
    };
    output.write(match (arguments.format, &other) {
        (ReportFormat::Text, None) => report.text(&program, layout),
        (ReportFormat::Text, Some(other)) => report.text_against(other, &program, layout),
        (ReportFormat::Json, _) => report.json(other.as_ref()),
        (ReportFormat::Html, _) => report.html(&program),
    })
}
