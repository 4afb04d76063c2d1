"""The bridge as a solid of its real geometry, on its real bearings. This model gives the verdict."""
