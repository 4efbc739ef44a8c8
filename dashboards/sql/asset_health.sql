SELECT asset_id, parameters, worst_parameter, health FROM health_index
