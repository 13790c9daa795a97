//! Assembles the body of one function. Every result gets a local of its own, and the browser's compiler allocates the
//! registers.

use crate::numeric::real::Pair;
use crate::platform::linker::ARGUMENTS;
use std::cell::RefCell;
use wasm_encoder::{InstructionSink, MemArg, ValType};

/// The index of a parameter or a local.
pub type Local = u32;

/// The first parameter of every function is the address of the constant pool.
pub const POOL: Local = 0;

pub struct Assembler<'unit> {
    pool: &'unit RefCell<Vec<Pair>>,
    locals: RefCell<Vec<ValType>>,
    code: RefCell<Vec<u8>>,
}

/// The operand of a load or a store: an offset in bytes from the address on the stack.
pub fn at(bytes: usize) -> MemArg {
    MemArg { offset: bytes as u64, align: 3, target: Default::default(), ordering: None }
}

/// The bytes of a number or of a pair.
pub fn size_of_kind(kind: ValType) -> usize {
    if kind == ValType::V128 { 16 } else { 8 }
}

impl<'unit> Assembler<'unit> {
    pub fn new(pool: &'unit RefCell<Vec<Pair>>) -> Self {
        Self { pool, locals: RefCell::default(), code: RefCell::default() }
    }

    pub fn write(
        &self,
        instructions: impl for<'a, 'b> FnOnce(&'a mut InstructionSink<'b>) -> &'a mut InstructionSink<'b>,
    ) {
        instructions(&mut InstructionSink::new(&mut self.code.borrow_mut()));
    }

    /// Declares a local, which WebAssembly initialises to zero.
    pub fn new_local(&self, kind: ValType) -> Local {
        let mut locals = self.locals.borrow_mut();
        locals.push(kind);
        (ARGUMENTS + locals.len() - 1) as Local
    }

    /// Moves the top of the stack into a new local.
    pub fn pop(&self, kind: ValType) -> Local {
        let local = self.new_local(kind);
        self.set(local);
        local
    }

    pub fn get(&self, local: Local) {
        self.write(|code| code.local_get(local));
    }

    pub fn set(&self, local: Local) {
        self.write(|code| code.local_set(local));
    }

    /// Loads a value from the address on the stack plus `bytes`.
    pub fn load(&self, kind: ValType, bytes: usize) {
        self.write(|code| if kind == ValType::V128 { code.v128_load(at(bytes)) } else { code.f64_load(at(bytes)) });
    }

    /// Stores the top of the stack at the address below it plus `bytes`.
    pub fn store(&self, kind: ValType, bytes: usize) {
        self.write(|code| if kind == ValType::V128 { code.v128_store(at(bytes)) } else { code.f64_store(at(bytes)) });
    }

    /// Adds a constant to the pool and loads it. Equal constants are not merged, because the code would then depend on
    /// their values.
    pub fn push_constant(&self, kind: ValType, value: Pair) {
        let mut pool = self.pool.borrow_mut();
        self.get(POOL);
        self.load(kind, size_of_val(pool.as_slice()));
        pool.push(value);
    }

    /// Ends the function, which returns what is on the stack.
    pub fn finish(self) -> wasm_encoder::Function {
        self.write(|code| code.end());
        let mut function = wasm_encoder::Function::new_with_locals_types(self.locals.into_inner());
        function.raw(self.code.into_inner());
        function
    }
}
