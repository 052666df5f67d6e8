"""The sheets on making, buying and selling in markets. A workbook without those features gets none of them."""
