minuend_tests(tape USES minuend::tape)
