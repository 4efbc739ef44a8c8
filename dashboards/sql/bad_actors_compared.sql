SELECT count(*) AS assets FROM bad_actors WHERE verdict NOT IN ('too_few_peers', 'out_of_service')
