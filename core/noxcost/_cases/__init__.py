"""Reading what users type: values, case files and their layers."""
