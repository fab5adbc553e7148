//! Positions in ports that read or write memory. Those of a string port count characters.

/// A place in a port's bytes whose position is known, so that counting need not start over.
#[derive(Clone, Copy, Default)]
pub struct Landmark {
    pub offset: usize,
    pub position: usize,
}

/// What a position counts.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Unit {
    #[default]
    Byte,
    Character,
}

impl Unit {
    fn starts_at(self, byte: u8) -> bool {
        self == Unit::Byte || byte & 0xC0 != 0x80
    }

    pub fn count(self, bytes: &[u8]) -> usize {
        match self {
            Unit::Byte => bytes.len(),
            Unit::Character => bytes.iter().filter(|&&byte| self.starts_at(byte)).count(),
        }
    }

    /// How many of `bytes` make up `count` units, if there are that many.
    fn span<'a>(self, bytes: impl ExactSizeIterator<Item = &'a u8>, count: usize) -> Option<usize> {
        let length = bytes.len();
        if self == Unit::Byte {
            return (count <= length).then_some(count);
        }
        let starts = bytes.enumerate().filter(|&(_, &byte)| self.starts_at(byte));
        starts.map(|(offset, _)| offset).chain([length]).nth(count)
    }
}

impl Landmark {
    /// The landmark at `offset`, which does not lie before this one.
    pub fn advanced(self, bytes: &[u8], unit: Unit, offset: usize) -> Landmark {
        Landmark { offset, position: self.position + unit.count(&bytes[self.offset..offset]) }
    }

    /// The landmark at `position`, if `bytes` reach that far.
    pub fn moved(self, bytes: &[u8], unit: Unit, position: usize) -> Option<Landmark> {
        let offset = match position.checked_sub(self.position) {
            _ if unit == Unit::Byte => unit.span(bytes.iter(), position)?,
            Some(ahead) => self.offset + unit.span(bytes[self.offset..].iter(), ahead)?,
            None => {
                let mut starts = (0..self.offset).rev().filter(|&at| unit.starts_at(bytes[at]));
                starts.nth(self.position - position - 1)?
            }
        };
        Some(Landmark { offset, position })
    }
}

/// What an output port has once its position is set. It goes on appending to its buffer, and what it
/// writes takes the place of as much of `beyond`.
#[derive(Default)]
pub struct Rewinding {
    pub unit: Unit,
    /// The end of the buffer, as it was when `beyond` was last brought up to date.
    end: Landmark,
    /// What follows the position, last byte first.
    beyond: Vec<u8>,
}

impl Rewinding {
    /// Accounts for what has been appended to `bytes`, and gives the position of their end.
    pub fn catch_up(&mut self, bytes: &[u8]) -> usize {
        let end = self.end.advanced(bytes, self.unit, bytes.len());
        let replaced = self.unit.span(self.beyond.iter().rev(), end.position - self.end.position);
        self.beyond.truncate(replaced.map_or(0, |replaced| self.beyond.len() - replaced));
        self.end = end;
        end.position
    }

    /// Makes `bytes` end at `position`, if the contents reach that far.
    pub fn seek(&mut self, bytes: &mut Vec<u8>, position: usize) -> Option<()> {
        if let Some(ahead) = position.checked_sub(self.catch_up(bytes)) {
            let length = self.unit.span(self.beyond.iter().rev(), ahead)?;
            bytes.extend(self.beyond.drain(self.beyond.len() - length..).rev());
        } else {
            let offset = self.end.moved(bytes, self.unit, position)?.offset;
            self.beyond.extend(bytes.drain(offset..).rev());
        }
        self.end = Landmark { offset: bytes.len(), position };
        Some(())
    }

    /// All the contents, if there are more than `bytes`.
    pub fn whole(&mut self, bytes: &[u8]) -> Option<Vec<u8>> {
        (!self.beyond.is_empty()).then(|| {
            self.catch_up(bytes);
            bytes.iter().chain(self.beyond.iter().rev()).copied().collect()
        })
    }
}
