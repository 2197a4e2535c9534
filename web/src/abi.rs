//! What the WebAssembly module imports and exports. `page/driver/instance.js` is the other side.
//!
//! Only bytes cross it, and no pointer from outside is ever followed.

#![allow(unsafe_code, reason = "naming an import or an export counts as unsafe")]

use std::cell::RefCell;
use std::time::Duration;

use gfxc_driver::Platform;
use serde_json::{Value, json};

use crate::{Service, Worker};

// SAFETY: the page provides these with these types, and only reads the ranges that it is given.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    safe fn send(json: *const u8, json_length: usize, bytes: *const u8, length: usize);
    /// Writes a font's file to a new buffer, or else throws, which ends the request.
    safe fn fetch_font(name: *const u8, length: usize);
    safe fn milliseconds() -> f64;
}

struct Browser;

impl Platform for Browser {
    fn now(&self) -> Duration {
        Duration::try_from_secs_f64(milliseconds() / 1000.0).unwrap_or_default()
    }

    /// The page gives every run its seed.
    fn fresh_seed(&self) -> u64 {
        0
    }
}

impl Worker for Browser {
    fn send(&self, message: &Value, bytes: &[u8]) {
        let json = message.to_string();
        send(json.as_ptr(), json.len(), bytes.as_ptr(), bytes.len());
    }
}

fn font(file: &str) -> Vec<u8> {
    fetch_font(file.as_ptr(), file.len());
    BUFFERS.with_borrow_mut(Vec::pop).unwrap_or_default()
}

thread_local! {
    /// The next request, and then its attachments.
    static BUFFERS: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
    static SERVICE: RefCell<Service> = RefCell::new({
        std::panic::set_hook(Box::new(|panic| {
            Browser.send(&json!({ "kind": "panic", "why": panic.to_string() }), &[]);
        }));
        gfxc_text::FONT_SOURCE.get_or_init(|| font);
        Service::new(&Browser)
    });
}

/// Makes room for a font or the next part of a request, which the page then writes there.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn gfxc_reserve(length: usize) -> *mut u8 {
    BUFFERS.with_borrow_mut(|buffers| buffers.push_mut(vec![0; length]).as_mut_ptr())
}

/// Carries out the request that has been written.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn gfxc_handle() {
    let mut buffers = BUFFERS.take().into_iter();
    let request = buffers.next().unwrap_or_default();
    SERVICE.with_borrow_mut(|service| service.handle(&request, buffers.collect()));
}
