SELECT count(*) AS failures, count(c.duration_h) AS downtime, count(e.cost) AS cost
FROM counted_events AS c JOIN events AS e USING (event_no)
WHERE c.kind = 'failure'
