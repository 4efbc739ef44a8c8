"""The actions, the work plan and the order list, as a workbook to print and a CSV to import."""
