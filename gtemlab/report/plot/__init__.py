"""Figures as SVG shapes and labels. One drawing serves both the HTML and the PDF."""
