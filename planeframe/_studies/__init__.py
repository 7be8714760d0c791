"""Many runs of one model: suites of records, and incremental dynamic analysis."""
