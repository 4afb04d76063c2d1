"""A linear elastic solid model of a printed deck: quadratic triangles in the section, times splines along the span."""
