"""Functional expressions, after Suzuki, Utsuro, Matsuyoshi and Tsuchiya."""
