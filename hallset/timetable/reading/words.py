"""The words that registries use, in many languages. Case, accents, spaces and punctuation do not count."""

import re
import unicodedata

_ASCII_TOKEN = re.compile("[0-9]+|[a-z]+")
_UNACCENTED = str.maketrans({"ı": "i", "ł": "l", "đ": "d", "ø": "o", "ة": "ه", "ى": "ي", "ی": "ي", "ک": "ك", "ـ": ""})


def tokens(text: str) -> list[str]:
    if text.isascii():
        return _ASCII_TOKEN.findall(text.lower())
    text = unicodedata.normalize("NFKD", text.replace("№", " no ").replace("°", "o")).casefold().translate(_UNACCENTED)
    return re.findall(r"\d+|[^\W\d_]+", "".join(c for c in text if not unicodedata.category(c).startswith("M")))


def folded(text: str) -> str:
    return "".join(tokens(text))


def vocabulary(words: str) -> frozenset[str]:
    return frozenset(map(folded, words.split()))


STUDENT = vocabulary("""
    student stud stu std stdnt candidate cand pupil learner examinee participant person trainee scholar
    étudiant étudiante élève candidat apprenant estudiante alumno alumna candidato aluno aluna estudante discente
    studente allievo studentin studierende studierender schüler schülerin prüfling teilnehmer kandidat leerling
    kandidaat elev opiskelija oppilas uczeń studenta ucznia žák hallgató tanuló öğrenci mahasiswa siswa pelajar murid
    sinh_viên học_sinh thí_sinh sv студент студента учащийся учащегося ученик ученика обучающийся обучающегося
    φοιτητής φοιτητή μαθητής μαθητή طالب الطالب الطالبة الطلاب الطلبة دانشجو دانشجویی סטודנט תלמיד
    छात्र विद्यार्थी শিক্ষার্থী 学生 學生 考生 学员 生徒 受験者 학생 수험생 นักศึกษา นักเรียน mwanafunzi
""")
# Each of these names a student's id with no other word, or with one for "number".
STUDENT_ID = vocabulary("""
    roll rollnumber matr matric matriculation matrikel matricule matrícula matricola admission admn adm reg regd regn
    registration register enrolment enrollment enrol enroll hall_ticket ht index university univ uni campus user
    sis sis_user banner sid cid uid usn urn uln upn uci prn uin nim nis nisn npm nrp nia niu dni rut cne ine apogée
    legajo carné carnet boleta expediente ra emplid pidm netid cwid mssv msv sbd neptun album albumu indeksu indeks
    личный_номер зачетка зачетной_книжки студенческого_билета αμ αεμ الجامعي الرقم_الجامعي الأكاديمي القيد الجلوس
    الهوية תעודת_זהות ת"ז अनुक्रमांक रोल 学号 學號 考号 准考证号 学籍番号 学籍号 受験番号 학번 수험번호
""")
LOGIN = vocabulary("email e-mail_address mail student_email username login correo courriel e-posta")
# The first set names the exam itself. It wins over the second, since several courses may share one exam.
EXAM = vocabulary("""
    exam examination examen exámenes épreuve exame prova esame prüfung klausur tentamen tentti eksamen egzamin egzaminu
    zkouška vizsga sınav ujian peperiksaan экзамен экзамена іспит εξέταση امتحان الامتحان اختبار الاختبار آزمون בחינה
    מבחן परीक्षा 考试 考試 試験 시험 môn_thi
""")
COURSE = vocabulary("""
    course crs crse subject subj sub module mod unit paper assessment component syllabus elective option optional
    choice core compulsory catalog catalogue cours matière ue enseignement asignatura materia curso módulo ramo
    disciplina cadeira unidade_curricular uc corso insegnamento materie fach fächer kurs modul veranstaltung
    lehrveranstaltung lv vak vakken cursus ämne emne fag kurssi przedmiot przedmiotu předmět předmětu tárgy tantárgy
    ders dersin mata_kuliah matakuliah matkul mk mata_pelajaran mapel kursus subjek môn môn_học học_phần hp mh
    предмет предмета предметы дисциплина дисциплины дисципліна курс курса μάθημα μαθήματος مادة المادة المواد مقرر
    المقرر المقررات مساق المساق درس קורס מקצוע विषय पाठ्यक्रम বিষয় 课程 課程 科目 课 授業 講義 과목 교과목 วิชา รายวิชา somo
""")
# These name the exam only where nothing better does.
CLASS = vocabulary("class crn offering test")
ID = vocabulary("""
    id ids identifier ident code codes cd cod key ref reference number num nbr no nr n nro núm numéro número nummer
    numer numara numarası código codice clave sigla identifiant kod kodu kode kód kürzel koodi nomor mã mã_số číslo
    номер код шифр κωδικός αριθμός رقم الرقم رمز الرمز كود شماره کد מספר קוד संख्या क्रमांक कोड नंबर
    号 號 编号 編號 代码 代碼 代号 编码 番号 コード 번호 코드 รหัส
""")
NAME = vocabulary("""
    name names full_name fullname nm nom nom_complet nombre nombre_completo nome nome_completo naam namn navn nimi
    nazwa název név ad adı isim ad_soyad adı_soyadı nama tên họ_tên họ_và_tên имя фио піб όνομα ονοματεπώνυμο اسم الاسم
    نام שם नाम নাম 姓名 名称 名稱 名 氏名 名前 이름 성명 명 ชื่อ jina nom_prénom apellidos_nombre apellidos_nombres
""")
TITLE = vocabulary("""
    title description desc descr label intitulé libellé titre título denominación descripción descrição denominazione
    descrizione titolo titel bezeichnung omschrijving название наименование τίτλος
""")
NAME_PART = vocabulary("""
    first_name last_name middle_name given_name given_names family_name other_names surname forename forenames fname
    lname prénom prénoms nom_famille apellido apellidos nombres apellido_paterno apellido_materno sobrenome apelido
    cognome vorname nachname familienname voornaam achternaam förnamn efternamn fornavn etternavn imię nazwisko jméno
    příjmení soyad soyadı họ фамилия отчество επώνυμο اللقب 姓
""")
SERIAL = vocabulary("""
    no nr n num s_no sl_no sr_no s_n sn sl sr ser serial serial_no serial_number row row_no row_id record record_id seq
    line item stt lp lfd_nr sıra sıra_no bil п/п no_п/п م ت التسلسل 序号 序號 번호 연번 ลำดับ
""")
# A heading with one of these words is neither a student nor an exam.
DETAIL = vocabulary("""
    credit credits ects cfu sks hours grade grades mark marks score result gpa cgpa semester sem term year level
    section sec group batch cohort form division div stream house programme program degree major branch department dept
    faculty school college campus centre center teacher tutor lecturer instructor professor advisor adviser supervisor
    invigilator coordinator staff room venue hall seat seats capacity date day week time session slot period duration
    minutes type mode category board tier status attempt gender sex age dob birth nationality phone mobile address
    father mother parent guardian fee fees paid remark remarks note notes comment comments signature attendance present
    absent total count sum extra sen accommodation accommodations arrangements disability scribe reader laptop
    prerequisite repeater active eligible registered enrolled
    crédits créditos semestre année año ano anno groupe grupo gruppo turma classe salle aula sala nota fecha filière
    carrera sexe sexo profesor enseignant docente observaciones jahr klasse gruppe raum datum studiengang bemerkung
    geschlecht dozent kelas sınıf bölüm lớp группа семестр оценка факультет الشعبة القسم الكلية المستوى الفصل ملاحظات
    班级 学分 成绩 学期 专业 学院 性别 备注 学年 単位 학점 학과
""")
# Details that are the same on all of one student's rows.
PERSONAL = vocabulary("dob birth gender sex father class form year cohort programme program klasse classe 班级")
TOTAL = vocabulary("""
    total totals subtotal grand_total sum count total_général totale totaux totaal totalt suma summe gesamt
    insgesamt gesamtergebnis zwischensumme anzahl razem celkem összesen toplam jumlah tổng tổng_cộng итого всего σύνολο
    المجموع مجموع الإجمالي סה"כ कुल 合计 总计 小计 合計 總計 総計 小計 합계 총계 รวม
""")
LINKS = vocabulary("of the de del du des d la le l el do da di dell della dello der van y e et and s a")
TAKEN = vocabulary("taken registered enrolled entered chosen selected offered sitting list inscrits inscritas")
SORTS_OF_EXAM = vocabulary("regular backlog arrear resit repeat main additional other major minor semester sem term")
# Sheets that hold something other than enrolments.
ASIDE = vocabulary("""
    notes note readme instructions info information about help legend key cover contents index summary overview totals
    statistics stats pivot lookup lookups lists settings config parameters metadata template example hinweise notas
    resumen résumé consignes 说明 ملاحظات примечания
""")
EVERYONE = vocabulary("all all_students master master_list roster register directory everyone data export report list")
UNNAMED_SHEET = vocabulary(
    "sheet table page tab worksheet tabelle blatt feuil feuille hoja folha planilha foglio blad ark arkusz sayfa лист "
    "ورقة 工作表 シート 시트"
)
# Enough to tell a list of exams from a list of people, where no heading does.
SUBJECTS = vocabulary("""
    acc acct accounting algebra anatomy arabic art arts bio biol biology bus business calc calculus che chem chemistry
    chinese civics cmp comp computer computing cs csc cse design dra drama eco econ economics ee eee eng engl english
    engineering fin finance fre french geo geog geography geometry ger german his hist history ict lat latin law lit
    literature ma mat math maths mathematics mech mechanics mgt mgmt mkt mus music phi phil philosophy phy phys physics
    pol politics programming psy psych psychology sci science soc sociology spa spanish sta stat stats statistics
    mathématiques matemáticas matemática matematica mathe mathematik physique física physik chimie química chemie
    biologie biología histoire historia geschichte anglais inglés englisch français deutsch
""")

# Marks are compared in lower case, but with their punctuation.
YES = frozenset(
    "1 １ 1e+00 1.0 1,0 1.00 1,00 "
    "x ｘ y yes true t ✓ ✔ ✔️ ☑ ✅ √ * • ● ○ ◯ 〇 + v ü × ✗ ✘ х e enrolled registered entered sits ok "
    "sí si sim s oui o ja j wahr vrai verdadero tak evet ya да نعم 是 예".split()
)
CROSSES = frozenset("x × ✗ ✘ х".split())
NOTHING = frozenset("- -- --- – — . n/a n.a. #n/a null none nil nan \\n (blank)".split())
NO = NOTHING | frozenset(
    "0 ０ 0e+00 0.0 0,0 0.00 0,00 "
    "n no false f na ☐ non nein não nao nee nej falsch faux falso nie hayır tidak нет لا 否".split()
)
WITHDRAWN = re.compile(r"(?i)drop|withdr|cancel|wait.?list|inactive|deferred|exempt|de-?regist|abgemeldet|baja|annul")
DITTO = frozenset(['"', "''", "〃", "”", "„", "-do-", "ditto", "同上"])
