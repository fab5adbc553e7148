//! Hands finished code and data to a Cranelift module, and turns anchors into its declarations.

use cranelift_codegen::ir::Signature;
use cranelift_module::{
    DataDescription, DataId, FuncId, Linkage, Module, ModuleReloc, default_libcall_names,
};
use cranelift_object::object::write::{Object, SymbolId};
use cranelift_object::{ObjectBuilder, ObjectModule};
use rustc_hash::FxHashMap;
use schemec_abi::WORD;
use schemec_abi::call::STATE;

use crate::Error;
use crate::data::SectionContents;
use crate::machine::CompiledUnit;
use crate::target::Target;
use crate::unit::{Anchor, Section, Stub, Unit};

/// The object's own name, which is fixed so that its bytes do not depend on any path.
const OBJECT_NAME: &str = "program";

pub struct ObjectWriter {
    module: ObjectModule,
    /// Only a module that compiles calls looks at signatures, so this one stands for them all.
    signature: Signature,
    functions: FxHashMap<Anchor, FuncId>,
    data: FxHashMap<Anchor, DataId>,
    defined_units: Vec<FuncId>,
}

impl ObjectWriter {
    pub fn new(target: &Target) -> Result<Self, Error> {
        let builder = ObjectBuilder::new(target.isa.clone(), OBJECT_NAME, default_libcall_names())?;
        let module = ObjectModule::new(builder);
        let (functions, data, defined_units) = Default::default();
        Ok(Self { signature: module.make_signature(), module, functions, data, defined_units })
    }

    pub fn define_unit(&mut self, code: &CompiledUnit) -> Result<(), Error> {
        let id = self.function(Anchor::Code(code.unit))?;
        let relocations = code.relocations.iter().map(|relocation| {
            let name = match relocation.anchor {
                anchor if anchor.is_data() => self.data(anchor)?.into(),
                anchor => self.function(anchor)?.into(),
            };
            let (offset, kind, addend) = (relocation.offset, relocation.kind, relocation.addend);
            Ok(ModuleReloc { offset, kind, name, addend })
        });
        let relocations = relocations.collect::<Result<Vec<_>, Error>>()?;
        self.defined_units.push(id);
        Ok(self.module.define_function_bytes(
            id,
            code.alignment as u64,
            &code.bytes,
            &relocations,
        )?)
    }

    pub fn define_data(
        &mut self,
        section: Section,
        contents: SectionContents,
    ) -> Result<(), Error> {
        let mut description = DataDescription::new();
        description.define(contents.bytes.into());
        for (offset, anchor, addend) in contents.addresses {
            let offset = u32::try_from(offset)
                .map_err(|_| Error::internal("the program has more than 4 GiB of constants"))?;
            if anchor.is_data() {
                let data = description.import_global_value(self.data(anchor)?.into());
                description.write_data_addr(offset, data, addend);
            } else {
                assert_eq!(addend, 0, "data points only to the start of a unit");
                let function = description.import_function(self.function(anchor)?.into());
                description.write_function_addr(offset, function);
            }
        }
        self.define_section(section, description)
    }

    pub fn define_zeros(&mut self, section: Section, bytes: usize) -> Result<(), Error> {
        let mut description = DataDescription::new();
        description.define_zeroinit(bytes);
        self.define_section(section, description)
    }

    /// The object, and the symbol of each unit in the order of their definitions.
    pub fn finish(self) -> (Object<'static>, Vec<SymbolId>) {
        let product = self.module.finish();
        let symbols = self.defined_units.iter().map(|&id| product.function_symbol(id)).collect();
        (product.object, symbols)
    }

    fn define_section(&mut self, section: Section, mut data: DataDescription) -> Result<(), Error> {
        data.set_align(WORD as u64);
        let id = self.data(Anchor::Section(section))?;
        Ok(self.module.define_data(id, &data)?)
    }

    fn function(&mut self, anchor: Anchor) -> Result<FuncId, Error> {
        if let Some(&id) = self.functions.get(&anchor) {
            return Ok(id);
        }
        let Self { module, signature, .. } = self;
        let id = match anchor {
            Anchor::Code(Unit::Stub(start @ Stub::Start)) => {
                module.declare_function(&start.name(), Linkage::Export, signature)
            }
            Anchor::Code(_) => module.declare_anonymous_function(signature),
            Anchor::Runtime(name) => module.declare_function(name, Linkage::Import, signature),
            Anchor::Primitive(function) => {
                module.declare_function(&function.symbol(), Linkage::Import, signature)
            }
            Anchor::Section(_) | Anchor::State => unreachable!("{anchor:?} is data"),
        }?;
        self.functions.insert(anchor, id);
        Ok(id)
    }

    fn data(&mut self, anchor: Anchor) -> Result<DataId, Error> {
        if let Some(&id) = self.data.get(&anchor) {
            return Ok(id);
        }
        let (is_writable, is_thread_local) = (anchor != Anchor::Section(Section::Tables), false);
        let id = match anchor {
            Anchor::State => {
                self.module.declare_data(STATE, Linkage::Import, is_writable, is_thread_local)
            }
            _ => self.module.declare_anonymous_data(is_writable, is_thread_local),
        }?;
        self.data.insert(anchor, id);
        Ok(id)
    }
}
