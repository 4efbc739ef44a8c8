SELECT component FROM spares WHERE order_now IS NOT NULL LIMIT 1
