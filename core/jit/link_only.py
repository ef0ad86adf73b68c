"""Compiles a kernel that only other kernels call as far as LLVM's intermediate code, and no further.

Numba links a copy of each callee into its caller, optimises the whole, and generates machine code for it. So
a chain of calls does that work again at every step, although only the entry's machine code ever runs.
"""

from collections.abc import Iterator
from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


def _definitions(module: llvm.ModuleRef) -> Iterator[llvm.ValueRef]:
    return (function for function in module.functions if not function.is_declaration)


class _LinkOnlyLibrary(JITCodeLibrary):
    """Numba links `_shared_module` into callers, and generates machine code for `_final_module`."""

    def _optimize_final_module(self) -> None:
        self._finalize_dynamic_globals()  # which keep a kernel out of the cache, and are about to go
        self._share_functions()
        self._drop_functions()

    def _share_functions(self) -> None:
        self._shared_module = self._final_module.clone()
        for function in _definitions(self._shared_module):
            if function.linkage == llvm.Linkage.external:
                function.linkage = llvm.Linkage.linkonce_odr  # a caller may get it through several callees

    def _drop_functions(self) -> None:
        """Leave only the module's variables, one of which Numba sets."""
        for function in _definitions(self._final_module):
            function.linkage = llvm.Linkage.internal
        passes = llvm.create_new_module_pass_manager()
        passes.add_global_dead_code_eliminate_pass()
        passes.run(self._final_module, self._codegen._pass_builder())


class LinkOnlyCompiler(Compiler):
    """Numba's pipeline, for a kernel that Python never calls."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
