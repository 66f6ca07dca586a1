import pytest

import kakari
from kakari.protocol.errors import SetupError

FORMS = {
    "dates and fractions": """
        5/3(火)に ゴガツミッカカヨービニ|期限は1/3です キゲンワイチガツミッカデス|7/1から シチガツツイタチカラ
        11/20 ジューイチガツハツカ|3/4に会う サンガツヨッカニアウ|全体の2/3まで ゼンタイノサンブンノニマデ
        小さじ1/4 コサジヨンブンノイチ|1/8に切る ハチブンノイチニキル|120/80 ヒャクニジュー、ハチジュー
        2024/3 ニセンニジューヨネンサンガツ|月〜金 ゲツカラキン
        """,
    "scores, ratios and addresses": """
        5-4で破る ゴタイヨンデヤブル|比は6:4 ヒワロクタイヨン|9:05 クジゴフン|芝4-2-8 シバヨンノニノハチ
        3-5人 サンカラゴニン|5-3=2 ゴヒクサンイコールニ|10:00-12:00 ジュージカラジューニジ|2割5分 ニワリゴブ
        """,
    "numbers side by side, and codes": """
        7　8 ナナ、ハチ|四、五日 シゴニチ|5、6人 ゴロクニン|1、2、3 イチ、ニ、サン|三・五度 サンテンゴド
        1,200人 センニヒャクニン|19日朝 ジュークニチアサ|北緯41度5分 ホクイヨンジューイチドゴフン
        1・2年 イチ、ニネン|内線307 ナイセンサンゼロナナ|110番 ヒャクトーバン|❼に ナナニ|⓴番 ニジューバン
        確認コードは7301 カクニンコードワナナサンゼロイチ|口座番号は681 コーザバンゴーワロクハチイチ
        """,
    "units": """
        100Mbps ヒャクメガビーピーエス|500円/kg ゴヒャクエンパーキログラム|25m² ニジューゴヘーホーメートル
        3mg/dL サンミリグラムパーデシリットル|4m/s ヨンメートルマイビョー|B2F チカニカイ|3A サンエー
        """,
    "addresses and file names": """
        資料.pdf シリョードットピーディーエフ|a@b.jp エーアットマークビードットジェーピー|main.py メインドットパイ
        """,
    "Latin letters": """
        It's イッツ|isn't イズント|Shibuya シブヤ|Sato サトー|game ゲーム|21st トゥエンティファースト
        C++ シープラスプラス
        PS5 ピーエスファイブ|A4 エーヨン|YAML ヤムル|U.S.A. ユーエスエー|DVD-R ディーブイディーアール
        """,
    "laughter and faces": """
        それなw ソレナ、|楽しい(笑) タノシー、|ごめん(>_<) ゴメン、|変数wを ヘンスーダブリューオ|爆笑 バクショー
        """,
    "readings in the text": """
        薔薇（ばら）が バラガ|大谷（おおや）さん オーヤサン|綴（つづ）る ツズル|NASA（ナサ）は ナサワ
        野菜（にんじん）を ヤサイ、ニンジンオ|走《はし》る ハシル|毎朝珈琲《コーヒー》 マイアサコーヒー
        ｜本気《マジ》で マジデ
        絵は《ひまわり》だ エワヒマワリダ|1日《ついたち》 ツイタチ|たゞ タダ|ジャン＝ポール ジャンポール
        """,
    "compounds and names": """
        口喧嘩 クチゲンカ|人気者 ニンキモノ|四方山話 ヨモヤマバナシ|慈悲深く ジヒブカク|お母さん オカーサン
        十一人前 ジューイチニンマエ|男達 オトコタチ|妊活 ニンカツ|大谷氏 オータニシ|根本さん ネモトサン
        放出駅 ハナテンエキ|日本人 ニホンジン
        """,
    "common readings": """
        道を選ぶ ミチオエラブ|庭園の池 テーエンノイケ|猫の額 ネコノヒタイ|四時頃 ヨジゴロ|あんな風に アンナフーニ
        """,
}


@pytest.mark.parametrize("kind", FORMS)
def test_each_kind(analyzer, kind):
    wanted = dict(pair.split(" ") for line in FORMS[kind].strip().splitlines() for pair in line.strip().split("|"))
    sentences = analyzer.analyze("\n".join(wanted), ["reading"], split="line")
    assert {sentence["text"]: sentence["reading"] for sentence in sentences} == wanted
    assert not [span for sentence in sentences for span in sentence["unread"]]


def test_a_mimetic_word_is_flat_only_as_a_noun(analyzer):
    sentences = analyzer.analyze("ふわふわのパンだ。ふわふわ浮かぶ。", ["reading"])
    assert [sentence["accent_phrases"][0]["nucleus"] for sentence in sentences] == [0, 1]


@pytest.mark.parametrize(("urls", "reading"), [("short", "エグザンプルドットコムオミル"), ("skip", "オミル")])
def test_urls_may_be_shortened_or_skipped(tmp_path, urls, reading):
    (config := tmp_path / "config.toml").write_text(f"[stages.reading]\nurls = '{urls}'")
    [sentence] = kakari.Analyzer(config).analyze("https://www.example.com/a?b=1を見る", ["reading"])
    assert (sentence["reading"], sentence["unread"]) == (reading, [])


@pytest.mark.parametrize("setting", ["urls = 'none'", "devoicing = 'yes'"])
def test_a_wrong_setting_is_named(tmp_path, setting):
    (config := tmp_path / "config.toml").write_text(f"[stages.reading]\n{setting}")
    with pytest.raises(SetupError, match=setting.split()[0]):
        kakari.Analyzer(config).analyze("雨", ["reading"])
