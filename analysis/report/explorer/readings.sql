-- What the claim tables of $villages show. The range from $first to $last lets DuckDB skip the rest.
SELECT village, day, post_no, speaker, kind, role, target, species, rule_id, span_start, span_end, dropped
FROM candidates
WHERE village BETWEEN $first AND $last AND village IN (SELECT unnest($villages)) AND (
    kind IN ('co', 'retract_co', 'divined', 'identified', 'retract_result', 'guarded')
    OR kind IN ('decide_execute', 'decide_divine') AND dropped IS NULL
    OR starts_with(kind, 'x_')
    OR 'correction' IN (rule_id, dropped)
)
ORDER BY seq;
