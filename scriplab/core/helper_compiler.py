"""Compile a kernel's helper only as far as its callers need.

Numba optimizes each function with all that it calls, and makes machine code for it. For a helper
that Python never calls, both are done again in every caller, which doubles a first start.
There is no public way to skip that, so a Numba without these private members does it all.
"""

from typing import Any

import llvmlite.binding as llvm
from numba.core.compiler import Compiler

_PRIVATE = "_optimize_final_module", "_finalized", "_get_module_for_linking", "_final_module"


class HelperCompiler(Compiler):
    def define_pipelines(self) -> Any:
        library = self.state.targetctx.codegen().create_library(self.state.func_id.func_qualname)
        if all(hasattr(library, name) for name in _PRIVATE):
            library._optimize_final_module = lambda: _set_aside(library)
            self.state.library = library
        return super().define_pipelines()


def _set_aside(library: Any) -> None:
    """Keep a copy for callers to link, and leave no function to make machine code for."""
    library._finalized = True
    library._get_module_for_linking()
    library._finalized = False
    for function in library._final_module.functions:
        if not function.is_declaration:
            function.linkage = "internal"
    machine = llvm.Target.from_default_triple().create_target_machine()
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options())
    passes = llvm.create_new_module_pass_manager()
    passes.add_global_dead_code_eliminate_pass()
    passes.run(library._final_module, builder)
