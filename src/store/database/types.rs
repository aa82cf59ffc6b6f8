//! Types of the project's own that are stored as a word or a number.

/// Declares an enum that is the same word in SQL, JSON and the API reference.
macro_rules! words {
    ($(#[$meta:meta])* $name:ident { $($(#[$note:meta])* $variant:ident = $word:tt,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        pub(crate) enum $name {
            $($(#[$note])* #[serde(rename = $word)] $variant,)+
        }

        impl $name {
            pub(crate) fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl $crate::store::database::Bind for $name {
            fn arg(value: Option<Self>) -> $crate::store::database::Arg {
                $crate::store::database::Bind::arg(value.map(Self::word))
            }
        }

        impl<DB: sqlx::Database> sqlx::Type<DB> for $name where String: sqlx::Type<DB> {
            fn type_info() -> DB::TypeInfo {
                <String as sqlx::Type<DB>>::type_info()
            }
        }

        impl<'r, DB: sqlx::Database> sqlx::Decode<'r, DB> for $name where String: sqlx::Decode<'r, DB> {
            fn decode(value: DB::ValueRef<'r>) -> std::result::Result<Self, sqlx::error::BoxDynError> {
                Ok(serde_json::from_value(<String as sqlx::Decode<DB>>::decode(value)?.into())?)
            }
        }
    };
}
pub(in crate::store) use words;

/// Declares the id of one kind of row.
macro_rules! id {
    ($(#[$meta:meta])* $name:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, sqlx::Type, utoipa::ToSchema)]
        #[sqlx(transparent)]
        pub(crate) struct $name(pub i64);

        impl $crate::store::database::Bind for $name {
            fn arg(value: Option<Self>) -> $crate::store::database::Arg {
                $crate::store::database::Arg::Integer(value.map(|id| id.0))
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}
pub(in crate::store) use id;

/// Lets a type be stored as the integer that `$to` gives and `$from` takes.
macro_rules! number {
    ($name:ty, $from:expr, $to:expr) => {
        impl $crate::store::database::Bind for $name {
            fn arg(value: Option<Self>) -> $crate::store::database::Arg {
                $crate::store::database::Arg::Integer(value.map($to))
            }
        }

        impl<DB: sqlx::Database> sqlx::Type<DB> for $name
        where
            i64: sqlx::Type<DB>,
        {
            fn type_info() -> DB::TypeInfo {
                <i64 as sqlx::Type<DB>>::type_info()
            }

            fn compatible(other: &DB::TypeInfo) -> bool {
                <i64 as sqlx::Type<DB>>::compatible(other)
            }
        }

        impl<'r, DB: sqlx::Database> sqlx::Decode<'r, DB> for $name
        where
            i64: sqlx::Decode<'r, DB>,
        {
            fn decode(value: DB::ValueRef<'r>) -> std::result::Result<Self, sqlx::error::BoxDynError> {
                <i64 as sqlx::Decode<DB>>::decode(value).map($from)
            }
        }
    };
}
pub(in crate::store) use number;
