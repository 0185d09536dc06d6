# Not a mapping. The field names that `dalod init` knows are in the folder ../columns/.
# This file keeps `dalod mappings show common/field-names` working.
{}
