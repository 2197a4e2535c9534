//! A language's host functions as an enum that its lowering and its runtime share.

/// Defines an enum from pairs of a variant and its [`HostFunction`](gfxc_ir::program::HostFunction).
#[macro_export]
macro_rules! host_functions {
    ($(#[$doc:meta])* pub enum $name:ident {
        $($(#[$variant_doc:meta])* $variant:ident = $declaration:expr,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            /// What a program declares, in the order of the ids.
            pub fn declarations() -> Vec<gfxc_ir::program::HostFunction> {
                vec![$($declaration),*]
            }

            pub fn id(self) -> gfxc_ir::program::HostId {
                gfxc_ir::program::HostId::new(self as usize)
            }

            /// The function whose [`Self::id`] is `id`.
            pub fn of(id: gfxc_ir::program::HostId) -> Self {
                [$(Self::$variant),*][id.index()]
            }
        }
    };
}
