minuend_tests(debugger USES minuend::debugger)
