"""Results as data frames and as plots. pandas and Matplotlib are loaded only when asked for."""
