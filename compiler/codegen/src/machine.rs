//! Runs Cranelift on each unit, and keeps what the object file needs of the result.

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{self, ExternalName};
use cranelift_codegen::isa::unwind::UnwindInfo;
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use cranelift_frontend::FunctionBuilderContext;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use schemec_ir::SiteId;

use crate::emit::{Role, UnitNotes};
use crate::frames::FrameTable;
use crate::plan::ObjectPlan;
use crate::target::Machine;
use crate::unit::{Anchor, Stub, Unit};
use crate::{Error, Listing, epilogue, lower};

/// Processors fetch and predict code in aligned windows of this size. The alignment also makes the
/// address of an entry pass for a fixnum.
const LEAST_ALIGNMENT: usize = 32;

/// The machine code of a unit. Offsets count from its start.
pub struct CompiledUnit {
    pub unit: Unit,
    pub bytes: Vec<u8>,
    pub alignment: usize,
    pub relocations: Vec<Relocation>,
    pub frames: FrameTable,
    /// Where the code for each site starts. Empty without debugging information.
    pub sites: Vec<(usize, SiteId)>,
    pub unwind: Option<UnwindInfo>,
    pub listing: String,
}

pub struct Relocation {
    pub offset: u32,
    pub kind: Reloc,
    pub anchor: Anchor,
    pub addend: i64,
}

/// The memory that a thread reuses from one unit to the next.
struct Scratch {
    context: Context,
    builder: FunctionBuilderContext,
}

impl Scratch {
    fn new() -> Self {
        Self { context: Context::new(), builder: FunctionBuilderContext::new() }
    }
}

/// Every unit of the program, and every stub that they lead to.
pub fn compile_all(
    plan: &ObjectPlan,
    listing: Option<Listing>,
) -> Result<Vec<CompiledUnit>, Error> {
    let mut compiled = Vec::new();
    let mut stubs = FxHashSet::default();
    let mut wanted = plan.units();
    wanted.push(Unit::Stub(Stub::Start));
    while !wanted.is_empty() {
        let batch = wanted
            .par_iter()
            .map_init(Scratch::new, |scratch, &unit| compile(plan, scratch, unit, listing));
        let batch = batch.collect::<Result<Vec<_>, _>>()?;
        let anchors = batch.iter().flat_map(|code| &code.relocations).map(|to| to.anchor);
        let called = anchors.filter_map(|anchor| match anchor {
            Anchor::Code(unit @ Unit::Stub(stub)) => stubs.insert(stub).then_some(unit),
            _ => None,
        });
        wanted = called.collect();
        compiled.extend(batch);
    }
    Ok(compiled)
}

fn compile(
    plan: &ObjectPlan,
    Scratch { context, builder }: &mut Scratch,
    unit: Unit,
    listing: Option<Listing>,
) -> Result<CompiledUnit, Error> {
    let name = || unit.name(plan.program, plan.sources);
    let isa = &*plan.target.isa;
    context.clear();
    let notes = lower::unit(plan, unit, &mut context.func, builder);
    let mut text = (listing == Some(Listing::Clif)).then(|| context.func.display().to_string());
    context.set_disasm(listing == Some(Listing::Assembly));
    if let Err(error) = context.compile(isa, &mut ControlPlane::default()) {
        return Err(Error::Internal(format!("in {}: {:?}", name(), error.inner)));
    }
    let mut compiled = context.take_compiled_code().expect("it has just been compiled");
    text = text.or(compiled.vcode.take());
    let spans = compiled.buffer.get_srclocs_sorted().iter().filter(|span| !span.loc.is_default());
    let marks = spans.map(|span| (span.start as usize..span.end as usize, notes.mark(span.loc)));
    let sites = marks.clone().filter_map(|(span, mark)| Some((span.start, mark.site?)));
    let mut code = CompiledUnit {
        unit,
        bytes: compiled.code_buffer().to_vec(),
        alignment: LEAST_ALIGNMENT.max(compiled.buffer.alignment as usize),
        relocations: relocations(&compiled, &context.func, &notes),
        frames: FrameTable::new(&compiled, &notes),
        sites: if plan.options.debug_info { sites.collect() } else { Vec::new() },
        unwind: compiled.create_unwind_info(isa).map_err(Error::internal)?,
        listing: text.map_or_else(String::new, |text| annotate(plan, &name(), text, &notes)),
    };
    if plan.target.machine == Machine::X86_64 {
        for (exit, _) in marks.filter(|(_, mark)| matches!(mark.role, Role::Exit)) {
            epilogue::shorten(&mut code.bytes, &mut code.relocations, exit);
        }
    }
    Ok(code)
}

fn relocations(
    compiled: &CompiledCode,
    function: &ir::Function,
    notes: &UnitNotes,
) -> Vec<Relocation> {
    let relocations = compiled.buffer.relocs().iter().map(|reloc| {
        let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = reloc.target else {
            unreachable!("nothing is emitted that needs a library call")
        };
        let anchor = notes.anchors[function.params.user_named_funcs()[name].index as usize];
        Relocation { offset: reloc.offset, kind: reloc.kind, anchor, addend: reloc.addend }
    });
    relocations.collect()
}

/// Heads the text of a unit with its name, and puts names in place of Cranelift's numbers.
fn annotate(plan: &ObjectPlan, name: &str, text: String, notes: &UnitNotes) -> String {
    let mut annotated = format!(";; {name}\n");
    let mut rest = text.as_str();
    while let Some((before, after)) = rest.split_once("userextname") {
        let digits = after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len());
        let index: usize = after[..digits].parse().expect("a number follows");
        annotated += before;
        annotated += &notes.anchors[index].name(plan.program, plan.sources);
        rest = &after[digits..];
    }
    annotated + rest
}
