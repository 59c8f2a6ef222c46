minuend_tests(suite USES minuend::suite)
