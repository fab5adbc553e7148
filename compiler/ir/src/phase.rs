//! The phases that a program goes through on its way to code generation.

/// How far a program has been optimized. Each phase has rules of its own, which every pass that
/// runs in it may assume and must keep. [`crate::verify::Invariant`] lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// The code knows no more of closures than lexical scope shows: each procedure is made in one
    /// place, and only code within that place opens its closures. A function can therefore be copied
    /// together with the procedures inside it. Conversion gives a program in this phase.
    Lexical,
    /// Any code may make or open the closures of any procedure, as a flow analysis allows.
    Flow,
    /// Functions may return several values, and a branch may be a guard that does a check's work.
    Shape,
    /// A variable may hold a raw number, which is converted implicitly wherever it is used as
    /// something else. A block may end in a switch.
    Numeric,
    /// Every conversion is an instruction, so that each operand has the representation that its use
    /// asks for. Code generation takes a program in this phase.
    Lower,
}

impl Phase {
    pub const ALL: [Self; 5] = [Self::Lexical, Self::Flow, Self::Shape, Self::Numeric, Self::Lower];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lexical => "lexical",
            Self::Flow => "flow",
            Self::Shape => "shape",
            Self::Numeric => "numeric",
            Self::Lower => "lower",
        }
    }
}
