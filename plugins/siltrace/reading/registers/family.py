"""The lists that have a row for each entry."""

from siltrace.reading.registers.sif_list_layout import SIF_LIST
from siltrace.reading.tables.catalogue import Family

FAMILY = Family(order=40, layouts=(SIF_LIST,))
