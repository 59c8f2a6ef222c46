minuend_tests(esi USES minuend::esi)
