"""What users stored with each release, as that release wrote or read it.

v1 was made by commit fccb41a. v1_additions, which holds the optional additions to the same
format, was made by commit fbe9b76. Never edit either: add a folder for a new release.

The tests reach the product as users do, or else through product.py.
"""
