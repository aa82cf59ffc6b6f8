//! A Python object as a user's algorithm. Making, copying and keying it is left to Python's `Factory`.

use std::sync::Arc;

use pyo3::intern;
use pyo3::prelude::*;
use serde_json::Value;

use super::convert::{to_python, to_wire};
use super::errors::Raised;
use crate::games::Invalid;
use crate::referee::Spec;
use crate::referee::user::{Rule, UserAlgorithm, UserFactory, UserPager, UserPlayer};

#[derive(Clone)]
pub(super) struct Factory {
    object: Arc<Py<PyAny>>,
    raised: Raised,
    can_copy: bool,
    is_randomized: bool,
}

impl Factory {
    pub(super) fn new(object: &Bound<'_, PyAny>, raised: &Raised) -> PyResult<Self> {
        Ok(Self {
            object: Arc::new(object.clone().unbind()),
            raised: raised.clone(),
            can_copy: object.getattr("can_copy")?.is_truthy()?,
            is_randomized: object.getattr("randomized")?.is_truthy()?,
        })
    }

    /// `object` is a `Pager` or an `Algorithm` that this factory made.
    pub(super) fn wrap(&self, object: Bound<'_, PyAny>) -> PyResult<Box<dyn UserAlgorithm>> {
        let py = object.py();
        let method = |name| object.getattr(name).map(Bound::unbind);
        let raised = self.raised.clone();
        let methods =
            if self.object.bind(py).call_method1(intern!(py, "is_pager"), (&object,))?.is_truthy()? {
                let [hit, evict, load] =
                    [intern!(py, "hit"), intern!(py, "evict"), intern!(py, "load")].map(method);
                Methods::Pager(Pager { hit: hit?, evict: evict?, load: load?, raised })
            } else {
                Methods::General(General { serve: method(intern!(py, "serve"))?, raised })
            };
        Ok(Box::new(Instance { object: object.unbind(), methods, factory: self.clone() }))
    }

    /// A copy of `original`, or with none a fresh instance.
    fn make(&self, original: Option<&Py<PyAny>>) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        let made = Python::attach(|py| {
            self.wrap(match original {
                Some(original) => self.object.bind(py).call_method1(intern!(py, "copy"), (original,))?,
                None => self.object.bind(py).call_method0(intern!(py, "start"))?,
            })
        });
        made.map_err(|error| self.raised.keep(error, "making the algorithm"))
    }
}

impl UserFactory for Factory {
    fn start(&self, _: &Spec) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        self.make(None)
    }

    fn can_copy(&self) -> bool {
        self.can_copy
    }

    fn is_randomized(&self) -> bool {
        self.is_randomized
    }
}

struct Instance {
    object: Py<PyAny>,
    /// Bound once, since looking them up would take as long as calling them.
    methods: Methods,
    factory: Factory,
}

enum Methods {
    Pager(Pager),
    General(General),
}

impl UserAlgorithm for Instance {
    fn rule(&mut self) -> Rule<'_> {
        match &mut self.methods {
            Methods::Pager(pager) => Rule::Pager(pager),
            Methods::General(general) => Rule::General(general),
        }
    }

    fn look_ahead(&mut self, requests: Vec<Value>) -> Result<(), Invalid> {
        Python::attach(|py| self.object.setattr(py, intern!(py, "ahead"), to_python(py, &requests.into())?))
            .map_err(|error| self.factory.raised.keep(error, "setting `ahead`"))
    }

    fn restart(&self) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        self.factory.make(None)
    }

    fn copy(&self) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        self.factory.make(Some(&self.object))
    }

    fn key(&self) -> Option<u64> {
        let key = Python::attach(|py| {
            self.factory
                .object
                .bind(py)
                .call_method1(intern!(py, "key"), (&self.object,))?
                .extract::<Option<u64>>()
        });
        key.map_err(|error| self.factory.raised.keep(error, "key()")).ok().flatten()
    }
}

struct Pager {
    hit: Py<PyAny>,
    evict: Py<PyAny>,
    load: Py<PyAny>,
    raised: Raised,
}

impl Pager {
    #[inline]
    fn call<'py>(
        &self,
        name: &str,
        method: &Bound<'py, PyAny>,
        page: u64,
    ) -> Result<Bound<'py, PyAny>, Invalid> {
        method.call1((page,)).map_err(|error| self.raised.keep(error, format_args!("{name}({page})")))
    }
}

impl UserPager for Pager {
    fn hit(&mut self, page: u64) -> Result<(), Invalid> {
        Python::attach(|py| self.call("hit", self.hit.bind(py), page).map(drop))
    }

    fn evict(&mut self, page: u64) -> Result<u64, Invalid> {
        Python::attach(|py| {
            let victim = self.call("evict", self.evict.bind(py), page)?;
            let not_a_page =
                |_| Invalid::action(format!("evict({page}) returned {victim:?}, which is not a page"));
            victim.extract::<u64>().map_err(not_a_page)
        })
    }

    fn load(&mut self, page: u64) -> Result<(), Invalid> {
        Python::attach(|py| self.call("load", self.load.bind(py), page).map(drop))
    }
}

struct General {
    serve: Py<PyAny>,
    raised: Raised,
}

impl UserPlayer for General {
    fn serve(&mut self, _: u64, request: Value, state: &dyn Fn() -> Value) -> Result<Value, Invalid> {
        Python::attach(|py| {
            let call = || self.serve.bind(py).call1((to_python(py, &request)?, to_python(py, &state())?));
            let action = call().map_err(|error| self.raised.keep(error, "serve()"))?;
            to_wire(&action)
                .map_err(|why| Invalid::action(format!("serve() returned no action: {}", why.value(py))))
        })
    }
}
