version: 1
simulated: true
source: run 1 on bench frozen, started 2026-12-21 16:36:25 UTC
quantity: emr
ambient: 0.5395133416300282
fits:
- charger: c1
  heading: 0.0
  anglesFrom: 0.0
  alpha: 25.09843349974831
  alphaInterval: [19.309751818194652, 32.622447459305725]
  beta: 0.01
  betaInterval: [0.01, 0.09186711022998868]
  betaSource: floor
  rmseDb: 0.3660196117084755
  samples: 8
  bounds: 0
  nearest: 0.71
  farthest: 0.863481325796916
  beam:
    headingError: -0.0328243418580933
    sector: 58.55582946979383
    leakage: 0.019975491755454204
    lobes:
    - {sector: 12.0, share: 1.0}
    - {sector: 18.0, share: 0.9559634859331702}
    - {sector: 24.0, share: 0.9160146930959909}
    - {sector: 28.0, share: 0.8746952741823322}
    - {sector: 32.0, share: 0.8368693663927934}
    - {sector: 36.0, share: 0.7956851895003962}
    - {sector: 40.0, share: 0.7518295742537366}
    - {sector: 44.0, share: 0.706002914367506}
    - {sector: 48.0, share: 0.6589008863744765}
    - {sector: 52.0, share: 0.6111974028586529}
    - {sector: 56.0, share: 0.5635293581359102}
    - {sector: 60.0, share: 0.5164836110623388}
    - {sector: 64.0, share: 0.4705865210794813}
    - {sector: 68.0, share: 0.42629621900057235}
    - {sector: 72.0, share: 0.38399766131953317}
    - {sector: 76.0, share: 0.34400039315111397}
    - {sector: 80.0, share: 0.3065388362821202}
    - {sector: 84.0, share: 0.2717748297575884}
    - {sector: 88.0, share: 0.2398020838376586}
    - {sector: 94.0, share: 0.20394939501411435}
    - {sector: 100.0, share: 0.16647297691925877}
    - {sector: 106.0, share: 0.13494685291791622}
    - {sector: 112.0, share: 0.1089027148049085}
    - {sector: 120.0, share: 0.0848110195959822}
    - {sector: 128.0, share: 0.0639890420617072}
    - {sector: 138.0, share: 0.0476790297644409}
    - {sector: 152.0, share: 0.03429045053142923}
    - {sector: 170.0, share: 0.025437186011748474}
    - {sector: 204.0, share: 0.02103325462538289}
    - {sector: 360.0, share: 0.019991516447767418}
  survey:
    x: 0.0
    y: 0.0
    heading: -0.0328243418580933
    strength: 5.009833679848894
    beta: 0.01
    width: 58.55582946979383
    back: 0.019975491755454204
    floor: 0.4033865160052028
    echo: 0.5332387891870247
    spots:
    - {x: 0.71, y: 0.0, amplitude: 7.133833342244883, error: 0.17785949950426855}
    - {x: 0.62, y: 0.35, amplitude: 4.956672410661018, error: 0.18542113304447277}
    - {x: 0.62, y: -0.35, amplitude: 4.956744800165388, error: 0.18627387422739147}
    - {x: 0.7, y: -0.12, amplitude: 6.98412148039359, error: 0.17964073624301424}
    - {x: 0.8, y: 0.0, amplitude: 5.974582059699875, error: 0.1661414288927614}
    - {x: 0.7, y: 0.12, amplitude: 7.097677100466967, error: 0.18102821233687622}
    - {x: 0.84, y: -0.2, amplitude: 5.133016726761808, error: 0.16329025917074194}
    - {x: 0.76, y: 0.12, amplitude: 5.782146082118752, error: 0.1712904647566122}
    deviations: 3.0
  envelope:
    trusted: true
    turn: -0.0328243418580933
    echo: 0.5332387891870247
    curves:
    - {alpha: 30.91666520992591, beta: 0.01}
    lobes:
    - {sector: 12.0, share: 1.0}
    - {sector: 18.0, share: 0.9715771392841931}
    - {sector: 22.0, share: 0.9385998522067323}
    - {sector: 26.0, share: 0.9104144954408294}
    - {sector: 30.0, share: 0.8777987497072404}
    - {sector: 34.0, share: 0.8412786538057997}
    - {sector: 38.0, share: 0.8014308722522082}
    - {sector: 42.0, share: 0.758869166766474}
    - {sector: 46.0, share: 0.7119000951259017}
    - {sector: 50.0, share: 0.6627112801121008}
    - {sector: 54.0, share: 0.6144894015480918}
    - {sector: 58.0, share: 0.5674477370490284}
    - {sector: 62.0, share: 0.5217578866534882}
    - {sector: 66.0, share: 0.47758062198708184}
    - {sector: 70.0, share: 0.43508123098258167}
    - {sector: 74.0, share: 0.394431144850786}
    - {sector: 78.0, share: 0.3558008957177353}
    - {sector: 82.0, share: 0.31934945876283405}
    - {sector: 86.0, share: 0.28255395575430275}
    - {sector: 90.0, share: 0.24770228619995568}
    - {sector: 96.0, share: 0.21751389145739017}
    - {sector: 102.0, share: 0.17935162271997773}
    - {sector: 108.0, share: 0.1480012890336262}
    - {sector: 114.0, share: 0.12211709203355332}
    - {sector: 122.0, share: 0.10081599193689235}
    - {sector: 130.0, share: 0.0766709396405053}
    - {sector: 140.0, share: 0.05665398284700348}
    - {sector: 152.0, share: 0.04246394010977093}
    - {sector: 174.0, share: 0.03425915972408919}
    - {sector: 360.0, share: 0.025065438413358794}
