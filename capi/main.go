// Capi is libglobopt, the C interface that globopt.h documents. Build it with `make lib`.
//
// Every exported function runs its body through [with], which finds and locks the handle and turns a panic into an
// error code. A body checks all its arguments before it changes anything, and rejects a bad one by calling [fail].
package main

// #include "glue.h"
import "C"

func main() {}

//export globopt_abi_version
func globopt_abi_version() C.int32_t { return C.GLOBOPT_ABI_VERSION }
