minuend_tests(sic1 USES minuend::score)
