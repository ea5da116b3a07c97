"""The Pyomo model, solved by HiGHS."""
