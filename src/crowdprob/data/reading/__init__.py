"""From files as people have them to a `Dataset`.

`sources` lists the files, and `formats` makes a `Table` of each. `layout` turns each table into
`Records`, one per rating, and `assembly` checks and codes them all together. `api` is the way in.
"""
