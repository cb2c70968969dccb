// The module evoterra._processor, whose import fails where the rest would not run.
#include <Python.h>

#include "evoterra/cli/detail/program.hpp"

// NOLINTNEXTLINE(readability-identifier-naming, bugprone-reserved-identifier)
PyMODINIT_FUNC PyInit__processor() {
  if (const char* complaint = evoterra::cli::processor_complaint()) {
    return PyErr_Format(PyExc_ImportError,
                        "%sor: pip install . -C cmake.define.EVOTERRA_PORTABLE=ON", complaint);
  }
  static PyModuleDef definition{PyModuleDef_HEAD_INIT, "_processor"};
  return PyModule_Create(&definition);
}
