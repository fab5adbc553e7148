//! The word for each constant, and the static objects that those words point to.

use cranelift_entity::{EntityRef, SecondaryMap};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_abi::WORD;
use schemec_abi::image::Image;
use schemec_abi::object::{self, Kind, PAYLOAD, closure_header, header};
use schemec_abi::value::{self, immediate, tag};
use schemec_ir::{Const, GlobalId, ProcedureId, Program, Reachable};
use schemec_syntax::datum::{Datum, DatumId};
use schemec_syntax::number::{IBig, Number, Real};
use schemec_syntax::symbol::Symbol;

use super::SectionContents;
use crate::plan;
use crate::unit::{Anchor, Section, Word};

pub struct Constants<'a> {
    program: &'a Program,
    /// This section holds the globals, then the literal pairs and vectors.
    pub roots: SectionContents,
    /// This section holds room for the image, then the objects that never point into the heap.
    pub objects: SectionContents,
    pub symbols: IndexSet<Symbol, FxBuildHasher>,
    /// Each procedure that can have a closure has an index in the image's table.
    procedures: SecondaryMap<ProcedureId, Option<u32>>,
    /// Each static object is laid out once, so that it is `eq?` to itself.
    laid_out: FxHashMap<Const, Word>,
    /// Fields of pairs and vectors that are yet to be filled in.
    pending: Vec<(usize, DatumId)>,
}

impl<'a> Constants<'a> {
    pub fn new(program: &'a Program, reachable: &Reachable) -> Self {
        let (mut roots, mut objects) = (SectionContents::default(), SectionContents::default());
        for _ in program.globals.keys() {
            roots.append(&immediate::UNASSIGNED.to_le_bytes());
        }
        objects.reserve(size_of::<Image>());
        let mut procedures = SecondaryMap::new();
        (0..).zip(&reachable.procedures).for_each(|(index, &id)| procedures[id] = Some(index));
        let (symbols, laid_out, pending) = Default::default();
        Self { program, roots, objects, symbols, procedures, laid_out, pending }
    }

    pub fn global(&self, global: GlobalId) -> Word {
        Section::Roots.at(global.index() * WORD)
    }

    pub fn procedure_index(&self, procedure: ProcedureId) -> Option<u32> {
        self.procedures[procedure]
    }

    /// The words of a closure that come before what it captures.
    pub fn closure_prefix(&self, procedure: ProcedureId, captures: usize) -> Vec<Word> {
        let code = plan::entry(self.program, procedure);
        let index = self.procedures[procedure].expect("a closure makes its procedure reachable");
        let header = closure_header(index, usize::from(code.is_some()) + captures);
        let code = code.map(|unit| Word::Address(Anchor::Code(unit), 0));
        [Word::Bits(header)].into_iter().chain(code).collect()
    }

    /// The tagged word for a constant that has been added.
    pub fn word(&self, constant: Const) -> Word {
        self.look_up(constant).expect("the plan has every constant")
    }

    fn look_up(&self, constant: Const) -> Option<Word> {
        Some(Word::Bits(match constant {
            Const::Fixnum(n) => value::tag_fixnum(n),
            Const::Char(c) => value::tag_char(c),
            Const::Boolean(false) => immediate::FALSE,
            Const::Boolean(true) => immediate::TRUE,
            Const::Null => immediate::NULL,
            Const::Unspecified => immediate::UNSPECIFIED,
            Const::Eof => immediate::EOF,
            Const::Unassigned => immediate::UNASSIGNED,
            Const::Symbol(name) => value::tag_symbol(self.symbols.get_index_of(&name)? as u32),
            Const::RecordType(id) => {
                object::record_type(id.index() as u64, self.program.record_types[id].fields)
            }
            Const::Flonum(bits) if let Some(word) = value::tag_flonum(f64::from_bits(bits)) => word,
            Const::Flonum(_) | Const::Closure(_) | Const::Literal(_) => {
                return self.laid_out.get(&constant).copied();
            }
        }))
    }

    pub fn add(&mut self, constant: Const) {
        self.intern(constant);
        while let Some((offset, datum)) = self.pending.pop() {
            let word = self.intern_datum(datum);
            self.roots.set(offset, word);
        }
    }

    fn intern_datum(&mut self, datum: DatumId) -> Word {
        self.intern(Const::immediate(&self.program.data[datum]).unwrap_or(Const::Literal(datum)))
    }

    fn intern(&mut self, constant: Const) -> Word {
        if let Const::Symbol(name) = constant {
            self.symbols.insert(name);
        }
        if let Some(word) = self.look_up(constant) {
            return word;
        }
        let word = match constant {
            Const::Flonum(bits) => self.raw_object(header(Kind::Flonum, 1), &bits.to_le_bytes()),
            Const::Closure(procedure) => {
                self.object(&self.closure_prefix(procedure, 0), tag::PROCEDURE)
            }
            Const::Literal(datum) => self.literal(datum),
            _ => unreachable!("any other constant is immediate"),
        };
        self.laid_out.insert(constant, word);
        word
    }

    fn literal(&mut self, datum: DatumId) -> Word {
        match &self.program.data[datum] {
            Datum::Pair(car, cdr) => {
                let start = self.roots.reserve(2 * WORD);
                self.pending.extend([(start + object::CDR, *cdr), (start + object::CAR, *car)]);
                Section::Roots.at(start + tag::PAIR as usize)
            }
            Datum::Vector(elements) => {
                let start = self.roots.append(&header(Kind::Vector, elements.len()).to_le_bytes());
                let payload = self.roots.reserve(elements.len() * WORD);
                self.pending.extend((payload..).step_by(WORD).zip(elements.iter().copied()));
                Section::Roots.at(start + tag::VECTOR as usize)
            }
            Datum::String(text) => {
                let bytes: Vec<_> = text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
                self.raw_object(header(Kind::String, text.chars().count()), &bytes)
            }
            Datum::Bytevector(bytes) => {
                self.raw_object(header(Kind::Bytevector, bytes.len()), bytes)
            }
            Datum::NumericVector(element, bytes) => {
                self.raw_object(object::numeric_vector_header(*element, bytes.len()), bytes)
            }
            Datum::Number(Number::Real(real)) => self.real(real),
            Datum::Number(Number::Complex(parts)) => {
                let parts = [self.real(&parts[0]), self.real(&parts[1])];
                self.two_part_number(Kind::Complex, parts)
            }
            _ => self.intern_datum(datum),
        }
    }

    fn real(&mut self, real: &Real) -> Word {
        match real {
            Real::Flonum(x) => self.intern(Const::flonum(*x)),
            Real::Integer(n) => self.integer(n),
            Real::Ratio(ratio) => {
                let denominator = ratio.denominator().clone().into();
                let parts = [self.integer(ratio.numerator()), self.integer(&denominator)];
                self.two_part_number(Kind::Ratio, parts)
            }
        }
    }

    fn integer(&mut self, n: &IBig) -> Word {
        if let Some(fixnum) = n.try_into().ok().and_then(Const::fixnum) {
            return self.word(fixnum);
        }
        let magnitude = n.as_sign_words().1;
        let sign = object::bignum_sign(*n < IBig::ZERO, magnitude);
        let words = [sign].into_iter().chain(magnitude.iter().copied());
        let bytes: Vec<_> = words.flat_map(u64::to_le_bytes).collect();
        self.raw_object(header(Kind::Bignum, bytes.len() / WORD), &bytes)
    }

    fn two_part_number(&mut self, kind: Kind, [first, second]: [Word; 2]) -> Word {
        self.object(&[Word::Bits(header(kind, 2)), first, second], tag::OBJECT)
    }

    fn object(&mut self, words: &[Word], tag: u64) -> Word {
        let start = self.objects.reserve(words.len() * WORD);
        (start..).step_by(WORD).zip(words).for_each(|(at, &word)| self.objects.set(at, word));
        Section::Objects.at(start + tag as usize)
    }

    fn raw_object(&mut self, header: u64, payload: &[u8]) -> Word {
        self.objects.append(&header.to_le_bytes());
        Section::Objects.at(self.objects.append(payload) - PAYLOAD + tag::OBJECT as usize)
    }
}
