"""Load SHACL shapes, and validate records against them.

A shape is compiled into Python checks if those give exactly pySHACL's results. pySHACL runs the others.
"""
