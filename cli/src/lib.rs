//! A compiler for four small graphics languages: g2D, Papyrus, SVG-GER and GBC.
