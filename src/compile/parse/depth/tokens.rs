//! swc's lexer, with a gauge on all that it hands out.

use std::cell::RefCell;

use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span};
use swc_core::ecma::ast::EsVersion;
use swc_core::ecma::parser::error::Error;
use swc_core::ecma::parser::input::Tokens;
use swc_core::ecma::parser::unstable::{TokenAndSpan, TokenFlags, TokenValue};
use swc_core::ecma::parser::{Context, Lexer, SyntaxFlags};

use super::Gauge;

#[derive(Clone)]
pub struct Gauged<'a> {
    pub lexer: Lexer<'a>,
    /// Most texts are too short to need one.
    pub gauge: Option<&'a RefCell<Gauge>>,
}

macro_rules! forward {
    (&self: $($method:ident($($name:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $method(&self $(, $name: $type)*) $(-> $result)? {
            Tokens::$method(&self.lexer $(, $name)*)
        }
    )*};
    (&mut self: $($method:ident($($name:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $method(&mut self $(, $name: $type)*) $(-> $result)? {
            Tokens::$method(&mut self.lexer $(, $name)*)
        }
    )*};
    (gauged: $($method:ident($($name:ident: $type:ty),*);)*) => {$(
        #[inline(always)]
        fn $method(&mut self $(, $name: $type)*) -> TokenAndSpan {
            let token = Tokens::$method(&mut self.lexer $(, $name)*);
            self.gauge.map_or(token, |gauge| Gauge::pass_through(gauge, token))
        }
    )*};
}

impl<'a> Tokens for Gauged<'a> {
    type Checkpoint = <Lexer<'a> as Tokens>::Checkpoint;

    forward! { gauged:
        first_token();
        next_token();
        scan_jsx_token();
        scan_jsx_open_el_terminal_token();
        rescan_jsx_open_el_terminal_token(reset: BytePos);
        rescan_jsx_token(reset: BytePos);
        rescan_type_gt(span: Span);
        scan_jsx_identifier(start: BytePos);
        scan_jsx_attribute_value();
        rescan_template_token(start: BytePos, start_with_back_tick: bool);
    }

    forward! { &self:
        ctx() -> Context;
        syntax() -> SyntaxFlags;
        target() -> EsVersion;
        checkpoint_save() -> Self::Checkpoint;
        read_string(span: Span) -> &str;
        read_atom(span: Span) -> Atom;
        start_pos() -> BytePos;
        end_pos() -> BytePos;
        has_errors() -> bool;
        diagnostic_checkpoint_save() -> (usize, usize);
        token_flags() -> TokenFlags;
        clone_token_value() -> Option<TokenValue>;
        get_token_value() -> Option<&TokenValue>;
    }

    forward! { &mut self:
        set_ctx(context: Context);
        ctx_mut() -> &mut Context;
        checkpoint_load(checkpoint: Self::Checkpoint);
        try_load_lookahead(checkpoint: Self::Checkpoint) -> bool;
        set_expr_allowed(allow: bool);
        set_next_regexp(start: Option<BytePos>);
        add_error(error: Error);
        add_module_mode_error(error: Error);
        take_errors() -> Vec<Error>;
        diagnostic_checkpoint_load(checkpoint: (usize, usize));
        take_script_module_errors() -> Vec<Error>;
        set_defer_comments(defer: bool);
        swap_defer_comments(defer: bool) -> Option<bool>;
        finalize_comments();
        update_token_flags(update: impl FnOnce(&mut TokenFlags));
        take_token_value() -> Option<TokenValue>;
        set_token_value(value: Option<TokenValue>);
    }
}
