-- Who is behind each formation? The claimants are written as players write them: 真狂 is the real one
-- and the possessed, 真狼 the real one and a werewolf, 狐 the hamster's side, and 村 stands for anyone else.
SELECT
    population,
    formation,
    seers,
    mediums,
    count(*) AS count,
    (sum(count(*)) OVER (PARTITION BY population, formation))::BIGINT AS total
FROM games JOIN formations USING (village)
WHERE formation <> '0-0' AND NOT contains(seers || mediums, '?')
GROUP BY population, formation, seers, mediums
ORDER BY population, total DESC, formation, count DESC, seers, mediums;
