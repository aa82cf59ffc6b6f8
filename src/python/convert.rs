//! Between Python's values and wire forms.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyRange, PyString, PyTuple};
use serde_json::{Map, Number, Value};

use crate::games::Cost;

/// No spec nests a quarter as deep. It stops a list that holds itself.
const MAX_DEPTH: usize = 32;
/// A range costs Python nothing, however long it is.
const MAX_RANGE: usize = 10_000_000;

/// Takes what `json.dumps` does, and also ranges, fractions and NumPy's numbers and arrays.
#[inline]
pub(super) fn to_wire(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    if object.is_exact_instance_of::<PyInt>()
        && let Ok(number) = object.extract::<i64>()
    {
        return Ok(number.into());
    }
    nested(object, 0)
}

pub(super) fn to_wires(objects: &Bound<'_, PyAny>) -> PyResult<Vec<Value>> {
    let mut wires = Vec::with_capacity(objects.len()?);
    for object in objects.try_iter()? {
        wires.push(to_wire(&object?)?);
    }
    Ok(wires)
}

pub(super) fn optional_wire(object: Option<&Bound<'_, PyAny>>) -> PyResult<Option<Value>> {
    object.map(to_wire).transpose()
}

fn nested(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<Value> {
    if depth > MAX_DEPTH {
        return Err(PyValueError::new_err(format!("a value is nested more than {MAX_DEPTH} deep")));
    }
    if object.is_none() {
        Ok(Value::Null)
    } else if let Ok(flag) = object.cast::<PyBool>() {
        Ok(flag.is_true().into())
    } else if object.is_instance_of::<PyInt>() {
        let whole = object.extract::<i64>().map(Value::from);
        whole.or_else(|_| object.extract::<u64>().map(Value::from)).or_else(|_| float(object))
    } else if object.is_instance_of::<PyFloat>() {
        float(object)
    } else if let Ok(text) = object.cast::<PyString>() {
        Ok(text.to_str()?.into())
    } else if let Ok(dict) = object.cast::<PyDict>() {
        let field = |(name, value): (Bound<'_, PyAny>, Bound<'_, PyAny>)| {
            Ok((name.str()?.to_str()?.to_owned(), nested(&value, depth + 1)?))
        };
        dict.iter().map(field).collect::<PyResult<Map<_, _>>>().map(Value::Object)
    } else if object.is_instance_of::<PyList>()
        || object.is_instance_of::<PyTuple>()
        || (object.is_instance_of::<PyRange>() && object.len()? <= MAX_RANGE)
    {
        object.try_iter()?.map(|item| nested(&item?, depth + 1)).collect()
    } else if object.hasattr("tolist")? {
        nested(&object.call_method0("tolist")?, depth + 1)
    } else if object.hasattr("__float__")? {
        float(object)
    } else {
        Err(PyTypeError::new_err(format!(
            "a {} cannot be part of a spec or a move; use numbers, strings, lists and dicts",
            object.get_type().name()?
        )))
    }
}

fn float(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    let number = Number::from_f64(object.extract()?);
    number.map(Value::Number).ok_or_else(|| PyValueError::new_err(format!("{object} is not a finite number")))
}

pub(super) fn to_python<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(flag) => flag.into_bound_py_any(py),
        Value::Number(number) => match (number.as_i64(), number.as_u64()) {
            (Some(whole), _) => whole.into_bound_py_any(py),
            (_, Some(whole)) => whole.into_bound_py_any(py),
            _ => number.as_f64().into_bound_py_any(py),
        },
        Value::String(text) => text.into_bound_py_any(py),
        Value::Array(items) => {
            items.iter().map(|item| to_python(py, item)).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
        }
        Value::Object(fields) => {
            let dict = PyDict::new(py);
            fields.iter().try_for_each(|(name, value)| dict.set_item(name, to_python(py, value)?))?;
            Ok(dict.into_any())
        }
    }
}

/// A whole cost is an `int`, as it is when it comes from a server.
impl<'py> IntoPyObject<'py> for Cost {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    #[inline]
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let unit = Cost::ONE.millionths();
        match self.millionths() % unit {
            0 => (self.millionths() / unit).into_bound_py_any(py),
            _ => self.to_f64().into_bound_py_any(py),
        }
    }
}
