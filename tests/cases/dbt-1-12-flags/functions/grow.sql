select n * factor
