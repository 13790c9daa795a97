//! Where compiled code has the entries of rows: in locals, or in the routine's memory.

use super::values::{Changing, Index, kind_of};
use super::{PAIRS, SCALARS};
use crate::compile::assembler::{Assembler, Local, at, size_of_kind};
use crate::compile::operand::Operand;
use crate::step::machine::memory::{Lanes, Memory, Row};
use std::cell::RefCell;
use wasm_encoder::ValType::{self, F64, V128};

/// A row of either type.
#[derive(Clone, Copy, PartialEq)]
pub struct AnyRow {
    pub kind: ValType,
    start: usize,
    pub is_local: bool,
}

impl<T: Lanes> From<Row<T>> for AnyRow {
    fn from(row: Row<T>) -> Self {
        Self { kind: kind_of::<T>(), start: row.start, is_local: row.is_local }
    }
}

impl AnyRow {
    fn base(self) -> Local {
        if self.kind == V128 { PAIRS } else { SCALARS }
    }

    pub fn in_memory(self) -> Self {
        Self { is_local: false, ..self }
    }
}

/// A row, the two parts of an index, and a lane.
type Place = (AnyRow, usize, Option<Local>, usize);

pub struct Rows<'a> {
    pub assembler: &'a Assembler<'a>,
    /// For each number and each pair of the memory, its local once it has one.
    locals: RefCell<[Vec<Option<Local>>; 2]>,
    /// Lanes that have been spread since the last branch. The browser would not merge such loads.
    spreads: RefCell<Vec<(Place, Operand<'a>)>>,
}

impl<'a> Rows<'a> {
    pub fn new(assembler: &'a Assembler<'a>, memory: &Memory) -> Self {
        let locals = RefCell::new([memory.scalars.len(), memory.pairs.len()].map(|len| vec![None; len]));
        Self { assembler, locals, spreads: RefCell::default() }
    }

    pub fn at(&self, index: usize) -> Index<'a> {
        Index { assembler: self.assembler, known: index, computed: None }
    }

    fn local(&self, row: AnyRow, index: Index) -> Changing<'a> {
        assert!(index.computed.is_none(), "a row in locals is read at a computed index");
        let (assembler, kind) = (self.assembler, row.kind);
        let locals = &mut self.locals.borrow_mut()[usize::from(kind == V128)];
        let local = *locals[row.start + index.known].get_or_insert_with(|| assembler.new_local(kind));
        Changing { assembler, kind, local }
    }

    /// Pushes the part of an entry's address that is computed, and returns the rest.
    fn address(&self, base: Local, kind: ValType, index: Index) -> usize {
        self.assembler.get(base);
        if let Some(computed) = index.computed {
            self.assembler
                .write(|code| code.local_get(computed).i32_const(size_of_kind(kind) as i32).i32_mul().i32_add());
        }
        index.known * size_of_kind(kind)
    }

    pub fn push_address(&self, row: AnyRow) {
        let bytes = self.address(row.base(), row.kind, self.at(row.start));
        self.assembler.write(|code| code.i32_const(bytes as i32).i32_add());
    }

    /// Into the array whose address is in `base`.
    pub fn store(&self, base: Local, index: Index, value: Operand) {
        let bytes = self.address(base, value.kind, index);
        value.push();
        self.assembler.store(value.kind, bytes);
    }

    pub fn get(&self, row: AnyRow, index: Index) -> Operand<'a> {
        if row.is_local {
            return self.local(row, index).value();
        }
        self.assembler.load(row.kind, self.address(row.base(), row.kind, index + row.start));
        Operand::pop(self.assembler, row.kind)
    }

    pub fn set(&self, row: AnyRow, index: Index, value: Operand) {
        self.spreads.borrow_mut().retain(|((spread, ..), _)| *spread != row);
        if row.is_local {
            self.local(row, index).assign(value)
        } else {
            self.store(row.base(), index + row.start, value)
        }
    }

    pub fn spread(&self, row: AnyRow, index: Index, lane: usize) -> Operand<'a> {
        let (place, mut spreads) = ((row, index.known, index.computed, lane), self.spreads.borrow_mut());
        if let Some(&(_, spread)) = spreads.iter().find(|(known, _)| *known == place) {
            return spread;
        }
        let spread = if row.is_local {
            self.get(row, index).spread(lane)
        } else {
            let bytes = self.address(PAIRS, V128, index + row.start);
            self.assembler.write(|code| code.v128_load64_splat(at(bytes + 8 * lane)));
            Operand::pop(self.assembler, V128)
        };
        spreads.push((place, spread));
        spread
    }

    pub fn forget_loads(&self) {
        self.spreads.borrow_mut().clear();
    }

    pub fn copy(&self, from: AnyRow, to: AnyRow, len: usize) {
        (0..len).for_each(|index| self.set(to, self.at(index), self.get(from, self.at(index))));
    }

    pub fn load_kept(&self, memory: &Memory) {
        kept(memory).for_each(|entry| self.copy(entry.in_memory(), entry, 1));
    }

    pub fn store_kept(&self, memory: &Memory) {
        kept(memory).for_each(|entry| self.copy(entry, entry.in_memory(), 1));
    }
}

fn kept(memory: &Memory) -> impl Iterator<Item = AnyRow> {
    let entry =
        |&(is_pair, start): &(bool, usize)| AnyRow { kind: if is_pair { V128 } else { F64 }, start, is_local: true };
    memory.kept_locals.iter().map(entry)
}
