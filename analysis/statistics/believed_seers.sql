-- Which seer is believed, and is that the true one? Of the days that end with the true seer and a rival both alive,
-- those on which the claimant with the best standing has each true `role`. A standing is the sum of the opinions that
-- the living who do not claim the seer hold. A tie is left out. By chance, a claimant is drawn by lot.
WITH judged AS (
    SELECT village, day, target AS name, round(sum(lean), 6) AS lean
    FROM held_opinions
    JOIN (SELECT village, day, name AS speaker FROM player_days WHERE claim IS DISTINCT FROM 'seer') USING (village, day, speaker)
    GROUP BY ALL
),
claimants AS (
    SELECT
        population, village, day, if(role IN ('seer', 'werewolf', 'possessed'), role, 'other') AS role,
        coalesce(lean, 0) = min(coalesce(lean, 0)) OVER (PARTITION BY village, day) AS believed
    FROM player_days LEFT JOIN judged USING (village, day, name)
    WHERE claim = 'seer'
),
contests AS (
    SELECT population, village, day, list(role) AS roles, any_value(role) FILTER (believed) AS believed_role
    FROM claimants
    GROUP BY ALL
    HAVING count(*) > 1 AND bool_or(role = 'seer') AND count(*) FILTER (believed) = 1
)
SELECT
    population, role, day, village,
    (role = believed_role)::INTEGER AS count, 1 AS total, count(*) / any_value(len(roles)) AS expected
FROM (SELECT *, unnest(roles) AS role FROM contests)
GROUP BY population, role, day, village, believed_role;
