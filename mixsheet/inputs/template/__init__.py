"""The workbook that users fill in, and the samples."""
