//! Makes the two forms of the options from their list.

/// Defines `Options`, in which each option has a value, and `GivenOptions`, in which only those that were given do.
macro_rules! define_options {
    ($($(#[$attribute:meta])* $name:ident: $type:ty = $default:expr, read by $read:path;)*) => {
        /// How to read a graph and what to solve on it.
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "cli", derive(clap::Args))]
        #[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[$attribute])* pub $name: $type,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl Options {
            /// Every option's name in JSON.
            pub(crate) const NAMES: &[&str] = &[$(stringify!($name)),*];

            /// Those that are not at their defaults.
            pub(crate) fn changes(&self) -> GivenOptions {
                let default = Self::default();
                GivenOptions { $($name: (self.$name != default.$name).then(|| self.$name.to_owned()),)* }
            }
        }

        /// The options from one source, such as a query or a request's body. One that is not given there is `None`.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub(crate) struct GivenOptions {
            $(pub $name: Option<$type>,)*
        }

        impl GivenOptions {
            /// These, and those of `weaker` that are not given here.
            pub fn or(self, weaker: Self) -> Self {
                Self { $($name: self.$name.or(weaker.$name),)* }
            }

            /// These, and the defaults of the rest.
            pub fn or_defaults(self) -> Options {
                Options { $($name: self.$name.unwrap_or($default),)* }
            }

            /// The names of those that are given.
            pub fn names(&self) -> Vec<&'static str> {
                [$(self.$name.is_some().then_some(stringify!($name))),*].into_iter().flatten().collect()
            }

            /// The names of those that are given here and in `other`, with different values.
            pub fn conflicts(&self, other: &Self) -> Vec<&'static str> {
                let mut names = Vec::new();
                $(if self.$name.is_some() && other.$name.is_some() && self.$name != other.$name {
                    names.push(stringify!($name));
                })*
                names
            }

            /// Sets an option, and tells whether there is one of that name.
            pub(super) fn set(&mut self, name: &str, value: value::Spelled<'_>) -> Result<bool, crate::error::Error> {
                match name {
                    $(stringify!($name) => self.$name = Some($read(value)?.into()),)*
                    _ => return Ok(false),
                }
                Ok(true)
            }
        }
    };
}

pub(super) use define_options;
