//! In the browser a panic is a trap, and its message goes nowhere. Stable Rust cannot leave the message out, so this does.

use walrus::ir::Value;
use walrus::{ConstExpr, DataKind, FunctionKind, Module};

/// Parts of the names of the standard library's functions that only panic.
const PANICS: [&str; 8] = [
    "::panicking::",
    "::panic_already_",
    "::expect_failed",
    "::unwrap_failed",
    "::slice_index_fail",
    "::slice_error_fail",
    "::len_mismatch_fail",
    "::raw_vec::handle_error",
];

/// This lets the optimiser drop the code that writes the message.
pub fn trap_at_once(module: &mut Module) {
    for function in module.funcs.iter_mut() {
        let panics = function.name.as_ref().is_some_and(|name| PANICS.iter().any(|part| name.contains(part)));
        if let (true, FunctionKind::Local(local)) = (panics, &mut function.kind) {
            let mut body = local.builder_mut().func_body();
            body.instrs_mut().clear();
            body.unreachable();
        }
    }
}

/// Zeroes each place of a panic, and with it the paths of the computer that built the module.
pub fn erase_locations(module: &mut Module) {
    for id in module.data.iter().map(|segment| segment.id()).collect::<Vec<_>>() {
        let segment = module.data.get_mut(id);
        let DataKind::Active { offset: ConstExpr::Value(Value::I32(base)), .. } = segment.kind else { continue };
        let original = segment.value.clone();
        // A location is four words: the path's address and length, a line and a column.
        for (index, words) in original.as_chunks::<4>().0.windows(4).enumerate() {
            let [address, length] = [words[0], words[1]].map(|word| u32::from_le_bytes(word) as usize);
            let Some(start) = address.checked_sub(base as usize) else { continue };
            let is_path = |text: &[u8]| text.ends_with(b".rs") && text.iter().all(|byte| !byte.is_ascii_control());
            if original.get(start..start + length).is_some_and(is_path) {
                segment.value[start..start + length].fill(0);
                segment.value[4 * index..][..16].fill(0);
            }
        }
    }
}
